using System.Collections.Concurrent;
using FePlugin.Exchange;
using FePlugin.Exchange.Tables;
using FePlugin.Notices;
using FePlugin.Sliding;
using FePlugin.Soils;
using FePlugin.StrengthReduction;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Presentation.Figures;
using FePlugin.Studies.Programs;
using FePlugin.Studies.Programs.GeoStudio;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using FePlugin.Studies.Solvers.Elements;
using FePlugin.Studies.Solvers.Slices;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Tasks;

/// <summary>One realisation as the run solved it, and as another solver does.</summary>
internal sealed record Comparison(Outcome Run, Outcome Check)
{
    /// <summary>The other solver's FS over the run's, less 1.</summary>
    public double? Difference => Check.Fs / Run.Fs - 1;
}

/// <summary>Solves the weakest realisations of a run again with another solver, on the same fields.</summary>
internal static class Crosscheck
{
    public const string Table = "crosscheck.csv",
        Plot = "crosscheck.svg";

    public static (List<Comparison> Pairs, string Folder, IReadOnlyList<Notice> Warnings) Run(
        RunFolder run,
        int scenario,
        string kind,
        int worst,
        RunOptions options,
        CancellationToken cancellation
    )
    {
        run.RequireRepeatable();
        var (original, plan) = (run.Study.Scenarios[scenario], run.Prepare(scenario).Plan);
        var weakest = run.Chunks(scenario)
            .Read(plan.Last)
            .Where(o =>
                (o.Fs is not null || o.Status == Status.BelowRange)
                && (o.Number != Realisation.AtMeans || original.Sampling.Samples == 0)
            )
            .Select(o => o with { Mass = o.Mass is null ? null : o.Mass with { Slips = [] } })
            .OrderBy(o => o.Fs ?? o.FsBound)
            .Take(worst)
            .ToList();
        if (weakest.Count == 0)
            throw new InputException(
                new(run.Path),
                "No realisation of this run has a factor of safety.",
                "Finish the run first."
            );

        // The other solver takes the flow rule that the run had by default.
        string[] flow =
            original.Solver is FemSpec { Flow: FlowRule.Associated } && kind == "abaqus"
                ? ["solver.flow=associated"]
                : [];

        // And GeoStudio takes its method of slices.
        if (
            original.Solver is LemSpec
            && kind == ProjectStudy.Kind
            && !run.Study.Scenarios[scenario].Resolved.ContainsKey("solver.method")
        )
            flow = [$"solver.method={original.Resolved["solver.kind"]}"];
        var changed = run.Study.With([$"solver.kind={kind}", .. flow]);
        var other = changed.Scenarios.FirstOrDefault(s => s.Name == original.Name)
            ?? throw new InputException(
                new(run.Path),
                "This run's scenarios differ in their solvers, so they are a comparison already.",
                "See its report."
            );
        var folder = run[
            run.Study.Scenarios.Count > 1 ? Invariant($"crosscheck-{kind}-{scenario + 1}") : $"crosscheck-{kind}"
        ];
        (other.Solver as ExternalSpec)?.Program.Require(options.Launch.Command);
        var prepared = new PreparedScenario(
            changed,
            changed.Scenarios.ToList().IndexOf(other),
            new(Path.Combine(folder, "jobs"), options.Launch, options.Tell)
        );
        var (waiting, solved, meter) = (
            new ConcurrentQueue<Outcome>(weakest),
            new ConcurrentDictionary<int, Outcome>(),
            new Meter(weakest.Count, weakest.Count, options.Progress)
        );
        List<Notice> warnings = [.. prepared.Solver.Warnings];
        IEnumerable<Realisation> Take()
        {
            while (waiting.TryDequeue(out var next))
                yield return plan.Realise(next.Number, prepared.Model.Ground);
        }

        try
        {
            Workers.Run(
                Math.Min(options.JobsFor(other.Solver), weakest.Count),
                token =>
                    prepared.Solver.Solve(
                        Take(),
                        outcome =>
                        {
                            solved[outcome.Number] = outcome;
                            meter.Tick();
                        },
                        token
                    ),
                cancellation
            );
        }
        catch (HopelessRunException stop)
        {
            warnings.Add(stop.Message);
        }

        var pairs = weakest.ConvertAll(o => new Comparison(
            o,
            solved.GetValueOrDefault(o.Number) ?? new(o.Number, Status.Interrupted) { Note = "It was not solved." }
        ));
        Write(pairs, folder, kind);
        return (pairs, folder, warnings);
    }

    private static void Write(List<Comparison> pairs, string folder, string kind)
    {
        AtomicFile.Write(Path.Combine(folder, Table), stream =>
        {
            using var table = new TableWriter(
                stream,
                [
                    "realisation",
                    "fs",
                    "check_fs",
                    "difference",
                    "mode",
                    "check_mode",
                    "volume",
                    "check_volume",
                    "status",
                    "check_status",
                    "note",
                ],
                pairs.Select(pair => pair.Check.Note?.ToString() ?? "")
            );
            foreach (var pair in pairs)
            {
                var (run, check) = pair;
                table
                    .Number(run.Number)
                    .Number(run.Fs)
                    .Number(check.Fs)
                    .Number(pair.Difference)
                    .Text(run.Mass?.Mode?.Word())
                    .Text(check.Mass?.Mode?.Word())
                    .Number(run.Mass?.Volume)
                    .Number(check.Mass?.Volume)
                    .Text(run.Status)
                    .Text(check.Status)
                    .Text(check.Note)
                    .EndRow();
            }
        });
        var points = pairs
            .Where(p => p.Difference is not null)
            .Select(p => (X: p.Run.Fs!.Value, Y: p.Check.Fs!.Value))
            .ToList();
        var factors = points.SelectMany(p => new[] { p.X, p.Y }).DefaultIfEmpty(1).ToList();
        double[] ends = [0.95 * factors.Min(), 1.05 * factors.Max()];
        var chart = new Chart("FS in the run", $"FS by {kind}");
        chart.Band(ends.Select(fs => (fs, 0.97 * fs, 1.03 * fs)), Palette.Faint, "within 3 %");
        chart.Line(ends.Select(fs => (fs, fs)), Palette.Ink, "equal", dashed: true);
        chart.Dots(points, Palette.Safe, size: 4);
        AtomicFile.Write(Path.Combine(folder, Plot), chart.Finish("crosscheck", 480, 420).ToFile);
    }
}
