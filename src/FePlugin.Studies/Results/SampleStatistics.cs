using FePlugin.Exchange.GeoStudio;
using FePlugin.Geometry;
using FePlugin.Probability;
using FePlugin.Reliability;
using FePlugin.Sliding;
using FePlugin.Soils;

namespace FePlugin.Studies.Results;

/// <summary>The state of the estimates after the first so many realisations.</summary>
internal readonly record struct Milestone(int Count, FailureCount Failures, double? MeanFs, double? SdFs);

/// <summary>What a picture needs of one realisation.</summary>
internal sealed record Specimen(int Number, double? Fs, double Volume, FailureMode? Mode, Point[][] Slips);

/// <summary>
/// Gathers one scenario's outcomes, in order, into its statistics. Its memory grows by only eight bytes a realisation.
/// </summary>
/// <param name="times">How many times each is analysed at; 0 unless the analysis is transient.</param>
internal sealed class SampleStatistics(int times = 0)
{
    /// <summary>Pictures show the first this many realisations, and as many of the weakest after them.</summary>
    public const int MostDrawn = 1000;

    private const int MostJobs = 100;

    private readonly List<Specimen> first = [];
    private readonly PriorityQueue<Specimen, (double, int)> weakestLater = new();
    private readonly List<Milestone> milestones = [];

    public Outcome? AtMeans { get; private set; }

    /// <summary>The plain sample of lowest number.</summary>
    public Outcome? First { get; private set; }

    /// <summary>The plain sample of lowest FS.</summary>
    public Outcome? Weakest { get; private set; }

    /// <summary>The same among all that were solved, plain or not.</summary>
    public Outcome? Lowest { get; private set; }

    /// <summary>The plain samples.</summary>
    public int Count { get; private set; }

    /// <summary>All solves, but for the mean case.</summary>
    public int Evaluations { get; private set; }

    /// <summary>How many had a trial surface with no admissible solution that might have been critical.</summary>
    public int Rejecting { get; private set; }

    public SurfaceShares Shares { get; } = new();

    public FailureCount Failures { get; private set; }

    /// <summary>
    /// How many have a sliding mass but no factor of safety, as a table of displacements does. Pf leaves them out, like
    /// the unsolved.
    /// </summary>
    public int WithoutFs { get; private set; }

    /// <summary>How many have no result.</summary>
    public int Unsolved { get; private set; }

    /// <summary>The doubts noted on realisations that have a result, and how many have each.</summary>
    public OrderedDictionary<string, int> Doubts { get; } = [];

    public RunningMoments Fs { get; } = new();

    public List<double> FsValues { get; } = [];

    /// <summary>The same at each time analysed.</summary>
    public IReadOnlyList<DayStatistics> Times { get; } =
    [.. Enumerable.Range(0, times).Select(_ => new DayStatistics())];

    /// <summary>The largest error in the mass balance of any realisation's seepage.</summary>
    public double WorstBalance { get; private set; }

    public RunningMoments Volume { get; } = new();

    /// <summary>
    /// The volume of each solved realisation if it fails, and 0 if it is safe. Its mean is the risk (Jiang et al.
    /// 2018).
    /// </summary>
    public RunningMoments Consequence { get; } = new();

    public int Deep { get; private set; }

    public int Shallow { get; private set; }

    /// <summary>The fraction of the slides with a mode that are deep.</summary>
    public double? DeepShare => Deep + Shallow > 0 ? (double)Deep / (Deep + Shallow) : null;

    /// <summary>The first of the outcomes that were read from users' files.</summary>
    public List<Outcome> Jobs { get; } = [];

    public int Ravelling { get; private set; }

    public int FailedWithoutVolume { get; private set; }

    /// <summary>
    /// How many realisations had a draw outside its valid range, and how many such values there were in all.
    /// </summary>
    public (int Realisations, long Values) Clipped { get; private set; }

    /// <summary>
    /// For each status but `ok`: how many have it, and the first of them, with the loosest bound of any.
    /// </summary>
    public SortedDictionary<string, (int Count, Outcome First)> OtherStatuses { get; } = new(StringComparer.Ordinal);

    public IEnumerable<Milestone> Milestones =>
        milestones.Count > 0 && milestones[^1].Count == Count ? milestones : milestones.Append(Now);

    public IEnumerable<Specimen> Specimens =>
        first.Concat(weakestLater.UnorderedItems.Select(item => item.Element).OrderBy(s => s.Number));

    private Milestone Now => new(Count, Failures, Fs.Mean, Fs.Sd);

    /// <summary>
    /// Takes the next outcome. One that is not a plain sample, as in the later levels of subset simulation, is counted
    /// but kept out of the statistics.
    /// </summary>
    public void Add(Outcome outcome, bool isPlain = true)
    {
        if (outcome is { Status: Status.Ok, Note: { } doubt } && (Doubts.Count < 10 || Doubts.ContainsKey(doubt)))
            Doubts[doubt] = Doubts.GetValueOrDefault(doubt) + 1;
        if (outcome.Source is not null && Jobs.Count < MostJobs)
            Jobs.Add(outcome with { Movement = null, Water = null });
        if (outcome.Number == Realisation.AtMeans)
        {
            AtMeans = outcome;
            return;
        }

        Evaluations++;
        Unsolved += outcome is { Failed: null, Status: not Status.Ok } ? 1 : 0;
        Lowest = outcome.Fs < (Lowest?.Fs ?? double.MaxValue) ? outcome : Lowest;
        if (outcome.Status != Status.Ok)
            OtherStatuses[outcome.Status] = OtherStatuses.TryGetValue(outcome.Status, out var seen)
                ? (seen.Count + 1, Looser(seen.First, outcome))
                : (1, outcome);
        if (!isPlain)
            return;
        Count++;
        First ??= outcome;
        Rejecting += outcome.Rejected > 0 ? 1 : 0;
        Shares.Add(outcome);
        Failures = Failures.With(outcome.Failed);
        for (var t = 0; t < times; t++)
            Times[t].Add(outcome.History?.ElementAtOrDefault(t) ?? default);
        WorstBalance = Math.Max(WorstBalance, outcome.MassBalanceError ?? 0);
        if (outcome.Failed is { } failed)
        {
            Consequence.Add(failed ? outcome.Mass?.Volume ?? 0 : 0);
            FailedWithoutVolume += failed && outcome.Mass is null ? 1 : 0;
        }

        if (outcome.Clipped > 0)
            Clipped = (Clipped.Realisations + 1, Clipped.Values + outcome.Clipped);
        if (outcome.Mass is { } mass)
        {
            Volume.Add(mass.Volume);
            (Deep, Shallow) = (
                Deep + (mass.Mode == FailureMode.Deep ? 1 : 0),
                Shallow + (mass.Mode == FailureMode.Shallow ? 1 : 0)
            );
        }

        if (outcome.Fs is { } fs)
            AddFactor(outcome, fs);
        WithoutFs += outcome is { Status: Status.Ok, Fs: null } ? 1 : 0;
        if (outcome is { Status: Status.Ok, Mass: { } slide })
            Keep(new(outcome.Number, outcome.Fs, slide.Volume, slide.Mode, slide.Slips));
        if (Count >= 1.02 * (milestones.Count > 0 ? milestones[^1].Count : 0))
            milestones.Add(Now);
    }

    private static Outcome Looser(Outcome first, Outcome next) =>
        (next.Status == Status.AboveRange ? next.FsBound < first.FsBound : next.FsBound > first.FsBound)
            ? first with
            {
                FsBound = next.FsBound,
            }
            : first;

    private void AddFactor(Outcome outcome, double fs)
    {
        Fs.Add(fs);
        FsValues.Add(fs);
        Ravelling += outcome.Ravels ? 1 : 0;
        if (!(Weakest?.Fs <= fs))
            Weakest = outcome;
    }

    private void Keep(Specimen specimen)
    {
        var rank = (-specimen.Fs ?? double.MinValue, -specimen.Number);
        if (first.Count < MostDrawn)
            first.Add(specimen);
        else if (weakestLater.Count < MostDrawn)
            weakestLater.Enqueue(specimen, rank);
        else
            weakestLater.EnqueueDequeue(specimen, rank);
    }
}
