using System.CommandLine;
using FePlugin.Cli.Printing;
using FePlugin.Studies.Scenarios;
using FePlugin.Studies.Tasks;

namespace FePlugin.Cli.Commands;

internal static class InitCommand
{
    public static Command Define(Terminal terminal)
    {
        var template = new Argument<string?>("TEMPLATE")
        {
            Description = "The template; with none, they are listed.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var folder = new Argument<string?>("DIR")
        {
            Description = "Where to write it. Default: the current folder.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var from = new Option<string?>("--from")
        {
            Description =
                "In place of a template: a drawing (.dxf), a mesh (.inp, .msh) or a GeoStudio project (.gsz), "
                + "whose regions become soils.",
            HelpName = "FILE",
        };
        var unit = new Option<string?>("--unit")
        {
            Description = "The unit of length of that file, such as m, mm or ft.",
            HelpName = "UNIT",
        };
        var command = new Command("init", "Write a commented study to start from.") { template, folder, from, unit };
        command.Validators.Add(given =>
        {
            // With --from, the folder stands where the template would.
            var isMixed = given.GetResult(from) is null
                ? given.GetResult(unit) is not null
                : given.GetResult(folder)?.Tokens.Count > 0;
            if (isMixed)
                given.AddError("Give either TEMPLATE [DIR], or --from FILE [--unit UNIT] [DIR].");
        });
        command.SetAction(line =>
        {
            if (line.GetValue(from) is { } file)
            {
                var (study, warnings) = StudyDraft.Write(file, line.GetValue(template) ?? ".", line.GetValue(unit));
                terminal.Warn(warnings);
                terminal.Say($"Wrote {study}. Edit it, then: feplugin check \"{study}\"");
                return;
            }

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
