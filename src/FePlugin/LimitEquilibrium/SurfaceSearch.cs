using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Notices;
using FePlugin.Soils;

namespace FePlugin.LimitEquilibrium;

/// <summary>Where to look for slips. Whatever is not given is chosen for each face.</summary>
internal sealed record SearchOptions
{
    /// <summary>The range of x in which slips start.</summary>
    public (double From, double To)? Entry { get; init; }

    public (double From, double To)? Exit { get; init; }

    /// <summary>The level that no slip may pass below.</summary>
    public double? Lowest { get; init; }

    /// <summary>About how many trial surfaces.</summary>
    public int Surfaces { get; init; } = 5000;

    /// <summary>Circles to take as they are, in place of a search.</summary>
    public IReadOnlyList<Circle>? Circles { get; init; }

    /// <summary>Likewise, with their ends.</summary>
    public IReadOnlyList<Trial>? Trials { get; init; }

    /// <summary>Surfaces that hold less soil than this, in m³ per metre, are left out.</summary>
    public double LeastVolume { get; init; }
}

/// <summary>Lays trial circles between entry and exit points on each face, and refines the best of them.</summary>
internal sealed class SurfaceSearch
{
    private const int Depths = 9;
    private const double Shallowest = 0.02;

    // Refinement halves its step, a fraction of the chord, from the first to the last, or until it has tried enough.
    private const double FirstStep = 0.1,
        LastStep = 0.001;
    private const int MostTries = 400;

    // An end moves either with the depth kept, or with the lowest level kept, which follows the bottom of a soil.
    private static readonly Move[] Moves = [.. MovesBy(1), .. MovesBy(-1)];

    private readonly Slicer slicer;
    private readonly SearchOptions options;
    private readonly double[] distances;
    private readonly List<Window> windows;
    private readonly double[] levels;

    /// <exception cref="ModelException">A range is off the ground.</exception>
    public SurfaceSearch(
        Slicer slicer,
        Mesh mesh,
        Realisation ground,
        IReadOnlyList<SlopeFace> faces,
        SearchOptions options
    )
    {
        this.slicer = slicer;
        this.options = options;
        distances = new double[slicer.Corners.Length];
        for (var i = 1; i < distances.Length; i++)
            distances[i] = distances[i - 1] + (slicer.Corners[i] - slicer.Corners[i - 1]).Length;
        RequireOnGroundLine("entry", options.Entry);
        RequireOnGroundLine("exit", options.Exit);
        windows = options is { Entry: { } entry, Exit: { } exit }
            ? [new(Span(entry), Span(exit), exit.From + exit.To > entry.From + entry.To ? 1 : -1, 0, true)]
            : [.. faces.Select(WindowOf).OfType<Window>()];

        // Critical slips often run along the bottom of a soil, which even depths would step over.
        levels =
        [
            .. Enumerable
                .Range(0, mesh.Count)
                .GroupBy(e => ground.Soils[e], e => mesh.Outline(e).Min(p => p.Y))
                .Select(soil => Math.Max(soil.Min(), options.Lowest ?? double.MinValue) + 10 * slicer.Slack)
                .Distinct(),
        ];
    }

    /// <summary>The grid of trials, of about the number asked for.</summary>
    public List<Trial> Grid()
    {
        var stations = Math.Sqrt((double)options.Surfaces / Depths / Math.Max(1, windows.Count));
        var trials = new List<Trial>();
        bool IsNearEnough() => Math.Abs(trials.Count - options.Surfaces) <= 0.03 * options.Surfaces;
        for (var attempt = 0; attempt < 5 && !IsNearEnough(); attempt++)
        {
            if (attempt > 0)
                stations *= Math.Min(2, Math.Sqrt((double)options.Surfaces / Math.Max(1, trials.Count)));
            trials = [.. windows.SelectMany(window => Grid(window, stations)).Distinct()];
        }

        return trials;
    }

    /// <summary>The trials met on the way down from a start to a local minimum, the best last.</summary>
    public List<SlipSurface> Refine(SlipSurface start, Func<SlipSurface, double> factorOf)
    {
        var here = new Candidate(
            DistanceOf(start.Trial.Entry),
            DistanceOf(start.Trial.Exit),
            DepthOf(start.Trial),
            start.Trial
        );
        var window = windows.First(w => w.Direction == start.Direction && w.Holds(here.Entry, here.Exit));
        var best = factorOf(start);
        var path = new List<SlipSurface>();
        var tries = 0;
        for (var step = FirstStep; step > LastStep && tries < MostTries; )
        {
            var reach = step * (here.Trial.Exit - here.Trial.Entry).Length;
            var moved = false;
            foreach (var move in Moves)
            {
                if (Neighbour(window, here, move, step, reach) is not { } next)
                    continue;
                if (slicer.Cut(next.Trial) is not { } surface || surface.Volume < options.LeastVolume)
                    continue;
                tries++;
                var factor = factorOf(surface);
                if (!(factor < best * (1 - 1e-7)))
                    continue;
                here = next;
                best = factor;
                moved = true;
                path.Add(surface);
            }

            if (!moved)
                step /= 2;
        }

        return path;
    }

    /// <summary>Which limit of the search a surface lies on; null if none.</summary>
    public Notice? EdgeOf(Trial trial)
    {
        var (entry, exit) = (DistanceOf(trial.Entry), DistanceOf(trial.Exit));
        var window = windows.Find(w => w.Direction == Math.Sign(trial.Exit.X - trial.Entry.X) && w.Holds(entry, exit));
        if (window is null)
            return null;
        if (IsAtEnd(entry, window.Entry, outward: -window.Direction, given: options.Entry is not null))
            return new Notice("starts-at-search-edge");
        var exitsAboveBase = At(exit).Y > slicer.Base.At(At(exit).X) + 1000 * slicer.Slack;
        if (exitsAboveBase && IsAtEnd(exit, window.Exit, outward: window.Direction, given: options.Exit is not null))
            return new Notice("exits-at-search-edge");
        var touches = trial.Lowest < options.Lowest + 1e-3 * (trial.Right - trial.Left);
        return touches ? new Notice("touches-lowest-level") : null;
    }

    // The inner end of a range is a limit only if the user set it.
    private static bool IsAtEnd(double at, (double From, double To) range, int outward, bool given)
    {
        var length = range.To - range.From;
        var gap = Math.Abs(at - (outward > 0 ? range.To : range.From));
        return length > 0 && (gap < 0.01 * length || (given && gap > 0.99 * length));
    }

    private static Move[] MovesBy(int sign) =>
        [
            new(Entry: sign),
            new(Exit: sign),
            new(Depth: sign),
            new(Entry: sign, KeepsLevel: true),
            new(Exit: sign, KeepsLevel: true),
        ];

    /// <summary>As <see cref="Trial.Through"/> takes it.</summary>
    private static double DepthOf(Trial trial)
    {
        var half = (trial.Exit - trial.Entry).Length / 2;
        double Sagitta(Circle circle) =>
            circle.Radius - Math.Sqrt(Math.Max(0, circle.Radius * circle.Radius - half * half));
        return Sagitta(trial.Circle) / Sagitta(Trial.Through(trial.Entry, trial.Exit, 1).Circle);
    }

    private void RequireOnGroundLine(string key, (double From, double To)? range)
    {
        var (left, right) = (slicer.Corners[0].X, slicer.Corners[^1].X);
        var slack = 1e4 * slicer.Slack;
        if (range is var (from, to) && (from < left - slack || to > right + slack))
            throw new ModelException(new Notice("range-off-ground", key, from, to, left, right));
    }

    /// <summary>Where a move leads; null if to nowhere new, or to no trial that fits.</summary>
    private Candidate? Neighbour(Window window, Candidate here, Move move, double step, double reach)
    {
        var entry = Math.Clamp(here.Entry + move.Entry * reach, window.Entry.From, window.Entry.To);
        var exit = Math.Clamp(here.Exit + move.Exit * reach, window.Exit.From, window.Exit.To);
        var wanted = move.KeepsLevel
            ? Trial.DepthToTouch(At(entry), At(exit), here.Trial.Lowest)
            : Math.Clamp(here.Depth + move.Depth * step, Shallowest, 1);
        if (wanted is not { } depth || (entry, exit, depth) == (here.Entry, here.Exit, here.Depth))
            return null;
        return Make(window, entry, exit, depth);
    }

    private Point At(double distance)
    {
        var found = Array.FindIndex(distances, d => d >= distance);
        var next = found < 0 ? distances.Length - 1 : Math.Max(1, found);
        var fraction = (distance - distances[next - 1]) / (distances[next] - distances[next - 1]);
        return Point.Between(slicer.Corners[next - 1], slicer.Corners[next], Math.Clamp(fraction, 0, 1));
    }

    private double DistanceOf(Point point)
    {
        var corners = slicer.Corners;
        var next = Enumerable.Range(1, corners.Length - 1).MinBy(i => point.DistanceTo(corners[i - 1], corners[i]));
        return double.Lerp(distances[next - 1], distances[next], point.FractionAlong(corners[next - 1], corners[next]));
    }

    private (double From, double To) Span((double From, double To) range) =>
        (
            DistanceOf(new(range.From, slicer.GroundLine.At(range.From - slicer.Slack))),
            DistanceOf(new(range.To, slicer.GroundLine.At(range.To + slicer.Slack)))
        );

    private Window? WindowOf(SlopeFace face)
    {
        double crest = DistanceOf(face.Crest),
            toe = DistanceOf(face.Toe),
            reach = 2 * (face.Crest.Y - Math.Min(face.Toe.Y, slicer.Base.At(face.Toe.X)));
        (double, double) Range(double a, double b) =>
            (Math.Max(0, Math.Min(a, b)), Math.Min(distances[^1], Math.Max(a, b)));
        var window = new Window(
            options.Entry is { } entry
                ? Span(entry)
                : Range(crest - face.Direction * reach, double.Lerp(crest, toe, 0.85)),
            options.Exit is { } exit ? Span(exit) : Range(double.Lerp(crest, toe, 0.15), toe + face.Direction * reach),
            face.Direction,
            0.15 * face.Height,
            false
        );
        return face.Direction * (window.Exit.From + window.Exit.To - window.Entry.From - window.Entry.To) > 0
            ? window
            : null;
    }

    private IEnumerable<Trial> Grid(Window window, double stations)
    {
        // The station nearest to each corner of the ground moves on to it, since slips gather at toes.
        List<double> Stations((double From, double To) range, int count)
        {
            var found = Enumerable
                .Range(0, count)
                .Select(i => double.Lerp(range.From, range.To, i / (count - 1.0)))
                .ToList();
            foreach (var corner in distances.Where(d => d > range.From && d < range.To && distances.Length < count))
                found[(int)Math.Round((corner - range.From) / (range.To - range.From) * (count - 1))] = corner;
            return [.. found.Distinct()];
        }

        double across = window.Entry.To - window.Entry.From,
            along = window.Exit.To - window.Exit.From;
        var ratio = Math.Clamp(
            Math.Sqrt((across + slicer.Slack) / (along + slicer.Slack)),
            across > 0 ? 0.5 : 1 / stations,
            along > 0 ? 2 : stations
        );
        var entries = Stations(window.Entry, Math.Max(2, (int)Math.Round(stations * ratio)));
        var exits = Stations(window.Exit, Math.Max(2, (int)Math.Round(stations * stations / entries.Count)));
        return entries.SelectMany(entry => exits.SelectMany(exit => Between(window, entry, exit)));
    }

    /// <summary>The trials between two stations: at even depths, and touching the bottom of each soil.</summary>
    private IEnumerable<Trial> Between(Window window, double entry, double exit)
    {
        double? DepthToTouch(double level) => Trial.DepthToTouch(At(entry), At(exit), level);
        var deepest = options.Lowest is { } lowest ? DepthToTouch(lowest) ?? 1 : 1;
        var even = Enumerable.Range(0, Depths).Select(k => deepest * (k + 0.7) / Depths);
        var depths = even.Concat(levels.Select(DepthToTouch).OfType<double>());
        return depths.Select(depth => Make(window, entry, exit, depth)?.Trial).OfType<Trial>();
    }

    private Candidate? Make(Window window, double from, double to, double depth)
    {
        var (entry, exit) = (At(from), At(to));
        var lowerEnd = Math.Min(entry.Y, exit.Y);
        var runsBackward = window.Direction * (exit.X - entry.X) < 1000 * slicer.Slack;
        var isShort = (exit - entry).Length < window.LeastChord;
        var barelyFalls = !window.Given && entry.Y < exit.Y + window.LeastChord / 4;
        var endsTooLow = lowerEnd < options.Lowest - 100 * slicer.Slack;
        if (runsBackward || isShort || barelyFalls || endsTooLow)
            return null;
        if (options.Lowest is { } lowest && Trial.DepthToTouch(entry, exit, Math.Min(lowest, lowerEnd)) is { } deepest)
            depth = Math.Min(depth, deepest);
        var trial = Trial.Through(entry, exit, depth);
        return depth >= Shallowest && slicer.Fits(trial) ? new(from, to, depth, trial) : null;
    }

    /// <summary>A trial, with its depth and its ends as distances along the ground line.</summary>
    private readonly record struct Candidate(double Entry, double Exit, double Depth, Trial Trial);

    /// <summary>Which way each of those changes.</summary>
    private readonly record struct Move(int Entry = 0, int Exit = 0, int Depth = 0, bool KeepsLevel = false);

    /// <summary>The entries and exits of one face, as distances along the ground.</summary>
    private sealed record Window(
        (double From, double To) Entry,
        (double From, double To) Exit,
        int Direction,
        double LeastChord,
        bool Given
    )
    {
        public bool Holds(double entry, double exit) =>
            entry > Entry.From - 1e-6 && entry < Entry.To + 1e-6 && exit > Exit.From - 1e-6 && exit < Exit.To + 1e-6;
    }
}
