using System.CommandLine;
using FePlugin.Cli.Printing;
using FePlugin.Exchange;
using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.Text;
using FePlugin.Studies.Programs.Abaqus;
using FePlugin.Studies.Tasks.Post;

namespace FePlugin.Cli.Commands;

internal static class PostCommand
{
    public static Command Define(Terminal terminal)
    {
        var paths = new Argument<string[]>("PATH")
        {
            Description =
                "Results of ABAQUS or CalculiX, GeoStudio projects, or tables of node, x, y, u1 and u2; "
                + "or folders to search for them.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = Inputs.Out("Where to write the outputs. Default: post-results.");
        var open = Inputs.Open();
        var mesh = new Option<string?>("--mesh")
        {
            Description = "The mesh, if it is not beside the results. A deck gives its ramp too.",
            HelpName = "FILE",
        };
        var ramp = new Option<string?>("--ramp")
        {
            Description =
                "The first and last strength reduction factor, as 0.5:3, if no deck gives them. "
                + "STEP is 2 and PERIOD is 1 by default.",
            HelpName = "FROM:TO[:STEP[:PERIOD]]",
        };
        var criterion = new Option<string?>("--criterion")
        {
            Description = "What counts as failure. Default: divergence.",
        }.AcceptOnlyFromAmong([.. JobVerdict.Criteria.All]);
        var unit = new Option<string?>("--unit")
        {
            Description = "The files' unit of length. Default: m.",
        }.AcceptOnlyFromAmong([.. Quantity.Length.Units]);
        var unweighted = new Option<bool>("--unweighted")
        {
            Description = "Count every node alike in the clusters, not by its area.",
        };
        var analysis = new Option<string?>("--analysis")
        {
            Description = "The one analysis to read from GeoStudio projects. Default: each SLOPE/W analysis.",
            HelpName = "NAME",
        };
        var command = new Command(
            "post",
            "Find FS, mode and volume in existing result files, and write the outputs of a run."
        )
        {
            paths,
            output,
            mesh,
            ramp,
            criterion,
            unit,
            unweighted,
            analysis,
            open,
        };
        var study = new StudyInput(
            command,
            "The study that the jobs came from, for its toes, unit weights and criteria."
        );
        var flags = new SolveFlags(command, solves: false);
        command.SetAction(line =>
        {
            var options = new PostOptions
            {
                Study = study.LoadIfGiven(line, terminal),
                Mesh = line.GetValue(mesh),
                Ramp = line.GetValue(ramp) is { } text ? Ramp(text) : null,
                Criterion = line.GetValue(criterion),
                Analysis = line.GetValue(analysis),
                Scale = line.GetValue(unit) is { } name ? Quantity.Length.FactorOf(name) : null,
                ByArea = !line.GetValue(unweighted),
                Run = flags.Read(line, terminal),
            };
            var results = ProgressDisplay.While(terminal, progress =>
                PostRun.Run(
                    line.GetRequiredValue(paths),
                    line.GetValue(output) ?? "post-results",
                    options with
                    {
                        Run = options.Run with { Progress = progress },
                    },
                    terminal.Cancellation
                )
            );
            return ResultPrinter.Print(terminal, results, line.GetValue(open));
        });
        return command;
    }

    private static Reduction Ramp(string text)
    {
        double[] given = [.. text.Split(':').Select(part => Quantity.Fraction.Parse(part) ?? double.NaN)];
        double[] defaults = [0, 0, 2, 1];
        double[] filled = [.. given, .. defaults.Skip(given.Length)];
        var (from, to, step, period) = (filled[0], filled[1], filled[2], filled[3]);
        var rises = from > 0 && to > from;
        var isStep = step is >= 1 and < 1e6 && double.IsInteger(step);
        if (given.Length <= defaults.Length && rises && isStep && period > 0)
            return Reduction.Linear(from, to, (int)step, period);
        throw new InputException(
            new($"--ramp {text}"),
            "This is not a ramp.",
            "Give the first and last factor, as 0.5:3; then the step's number and period, if they are not 2 and 1."
        );
    }
}
