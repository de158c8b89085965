using System.CommandLine;
using FePlugin.Studies;

namespace FePlugin.Cli.Commands;

internal static class InitCommand
{
    public static Command Define(Terminal terminal)
    {
        var template = new Argument<string?>("TEMPLATE") { Description = "The template; with none, they are listed.", Arity = ArgumentArity.ZeroOrOne };
        var folder = new Argument<string?>("DIR") { Description = "Where to write it. Default: the current folder.", Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("init", "Write a commented study to start from.") { template, folder };
        command.SetAction(line =>
        {
            if (line.GetValue(template) is not { } name)
            {
                terminal.Say("Templates, for `feplugin init TEMPLATE [DIR]`:");
                terminal.Rows(Templates.All.Select(t => (string[])[t.Name, t.About]));
                return;
            }

            var written = Templates.Write(name, line.GetValue(folder) ?? ".");
            terminal.Say($"Wrote {string.Join(", ", written)}. Edit it, then: feplugin run \"{written[0]}\"");
        });
        return command;
    }
}
