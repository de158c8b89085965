using FePlugin.Exchange;
using FePlugin.Exchange.Launching;
using FePlugin.Exchange.Results;
using FePlugin.Notices;
using FePlugin.Soils;
using FePlugin.Studies.Results;
using FePlugin.Studies.Solvers;

namespace FePlugin.Studies.Programs;

/// <summary>
/// Thrown to end a run whose first jobs have all failed for one cause. Their outcomes are stored by then.
/// </summary>
internal sealed class HopelessRunException(string message) : Exception(message);

/// <summary>Solves each realisation as a job of another program, in a fresh folder for every attempt.</summary>
internal sealed class ExternalSolver(ExternalProgram program, IJobFormat format, Workplace workplace) : ISolver
{
    private const string Job = "job";
    private const int Hopeless = 4;

    private readonly Lazy<ProgramCommand> command = new(() => program.Require(workplace.Launch.Command));
    private readonly List<Outcome> first = [];
    private readonly JobReceipts receipts = new(format, workplace, Job);
    private int toldOfQueue;

    public IReadOnlyList<Notice> Warnings => format.Warnings;

    public void Solve(IEnumerable<Realisation> realisations, Action<Outcome> solved, CancellationToken cancellation)
    {
        foreach (var realisation in realisations)
        {
            cancellation.ThrowIfCancellationRequested();
            var outcome = Solve(realisation, cancellation) with { Clipped = realisation.Clipped };
            solved(outcome);
            lock (first)
            {
                if (first.Count == Hopeless)
                    continue;
                first.Add(outcome);
                if (
                    first.Count == Hopeless
                    && first.All(o =>
                        o.Status == outcome.Status
                        && o.Status is not (Status.Ok or Status.AboveRange or Status.BelowRange)
                    )
                )
                    throw new HopelessRunException(
                        Invariant(
                            $"The run was stopped early, because its first {Hopeless} jobs all ended as {outcome.Status}. Their files are in {workplace.Folder}."
                        )
                    );
            }
        }
    }

    public Outcome? Recall(Outcome stored, Realisation realisation) =>
        Attempts(realisation.Number).TakeWhile(Directory.Exists).LastOrDefault() is { } folder
            ? format.Recall(stored, realisation, folder)
            : null;

    private IEnumerable<string> Attempts(int number) =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(attempt => Path.Combine(workplace.Folder, Invariant($"realisation-{number:D6}-try{attempt}")));

    private Outcome Solve(Realisation realisation, CancellationToken cancellation)
    {
        byte[] input;
        try
        {
            format.Check(input = format.Input(realisation));
        }
        catch (ModelException fault)
        {
            return new(realisation.Number, Status.SeepageFailed) { Note = fault.Problem };
        }
        catch (InputException fault)
        {
            return new(realisation.Number, Status.InputError)
            {
                Note = $"{fault.Faults[0].Problem} It was not launched.",
            };
        }

        if (receipts.Find(realisation, input, Attempts(realisation.Number)) is { } finished)
            return finished;
        var options = workplace.Launch;
        for (var retry = 0; ; retry++)
        {
            var folder = Directory
                .CreateDirectory(Attempts(realisation.Number).First(path => !Path.Exists(path)))
                .FullName;
            JobCompanions.Write(format, folder);
            File.WriteAllBytes(Path.Combine(folder, Job + format.Extension), input);
            Launcher.Run(
                command.Value,
                format.Arguments(Job, options.Cpus),
                folder,
                Path.Combine(folder, Job + JobFiles.Printed),
                options,
                notice => TellOnce(notice),
                cancellation
            );
            var outcome = format.Read(realisation, folder, Job);
            receipts.Keep(outcome, input);
            if (outcome.Status is Status.Ok or Status.AboveRange)
                format.Tidy(outcome, folder, Job, options.Keep);
            if (outcome.Status is not (Status.Licence or Status.Locked) || retry >= options.Retries)
                return outcome with { Note = outcome.Note?.Without(folder + Path.DirectorySeparatorChar) };
            if (outcome.Status == Status.Locked)
                continue;
            TellOnce($"No licence was free; each job tries {Wording.Count(options.Retries, "time")} more.");
            cancellation.WaitHandle.WaitOne(
                TimeSpan.FromSeconds(Math.Min(options.RetryPause.TotalSeconds * Math.Pow(2, retry), 600))
            );
            cancellation.ThrowIfCancellationRequested();
        }
    }

    private void TellOnce(string text)
    {
        if (Interlocked.Exchange(ref toldOfQueue, 1) == 0)
            workplace.Tell?.Invoke(text);
    }
}
