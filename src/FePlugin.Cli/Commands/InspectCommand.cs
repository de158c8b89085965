using System.CommandLine;
using System.Text;
using FePlugin.Cli.Printing;
using FePlugin.Exchange.Formats;
using FePlugin.Studies.Basics;

namespace FePlugin.Cli.Commands;

internal static class InspectCommand
{
    public static Command Define(Terminal terminal)
    {
        var file = new Argument<string>("FILE")
        {
            Description = $"A file that ends in {string.Join(", ", Inspection.Extensions)}.",
        };
        var json = new Option<bool>("--json") { Description = "Print one JSON object." };
        var command = new Command("inspect", "Say what a file holds, in its own units.") { file, json };
        command.SetAction(line =>
        {
            var facts = Inspection.Of(line.GetRequiredValue(file));
            if (!line.GetValue(json))
            {
                FactPrinter.Print(terminal, facts);
                return;
            }

            using var text = new MemoryStream();
            AtomicFile.WriteJson(text, facts);
            terminal.Out.Write(Encoding.UTF8.GetString(text.ToArray()));
        });
        return command;
    }
}
