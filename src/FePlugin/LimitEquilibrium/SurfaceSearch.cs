using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Notices;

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

    private readonly Slicer slicer;
    private readonly SearchOptions options;
    private readonly double[] distances;
    private readonly List<Window> windows;
    private readonly double[] levels;

    /// <exception cref="ModelException">A range is off the ground.</exception>
    public SurfaceSearch(Slicer slicer, Mesh mesh, IReadOnlyList<SlopeFace> faces, SearchOptions options)
    {
        (this.slicer, this.options) = (slicer, options);
        var (corners, run) = (slicer.Corners, 0.0);
        distances = [.. corners.Select((p, i) => run += i == 0 ? 0 : (p - corners[i - 1]).Length)];
        foreach (var (name, range) in new[] { ("entry", options.Entry), ("exit", options.Exit) })
        {
            if (
                range is var (from, to)
                && (from < corners[0].X - 1e4 * slicer.Slack || to > corners[^1].X + 1e4 * slicer.Slack)
            )
                throw new ModelException(new Notice("range-off-ground", name, from, to, corners[0].X, corners[^1].X));
        }

        windows = options is { Entry: { } entry, Exit: { } exit }
            ? [new(Span(entry), Span(exit), exit.From + exit.To > entry.From + entry.To ? 1 : -1, 0, true)]
            : [.. faces.Select(WindowOf).OfType<Window>()];

        // Critical slips often run along the bottom of a soil, which even depths would step over.
        levels =
        [
            .. Enumerable
                .Range(0, mesh.Count)
                .GroupBy(e => mesh.Soils[e], e => mesh.Outline(e).Min(p => p.Y))
                .Select(soil => Math.Max(soil.Min(), options.Lowest ?? double.MinValue) + 10 * slicer.Slack)
                .Distinct(),
        ];
    }

    /// <summary>The grid of trials, of about the number asked for.</summary>
    public List<Trial> Grid()
    {
        var (stations, trials) = (
            Math.Sqrt((double)options.Surfaces / Depths / Math.Max(1, windows.Count)),
            new List<Trial>()
        );
        for (
            var attempt = 0;
            attempt < 5 && Math.Abs(trials.Count - options.Surfaces) > 0.03 * options.Surfaces;
            attempt++
        )
        {
            stations *= attempt == 0 ? 1 : Math.Min(2, Math.Sqrt((double)options.Surfaces / Math.Max(1, trials.Count)));
            trials = [.. windows.SelectMany(window => Grid(window, stations)).Distinct()];
        }

        return trials;
    }

    /// <summary>The trials met on the way down from a start to a local minimum, the best last.</summary>
    public List<SlipSurface> Refine(SlipSurface start, Func<SlipSurface, double> factorOf)
    {
        var (trial, path) = (start.Trial, new List<SlipSurface>());
        var (entry, exit) = (DistanceOf(trial.Entry), DistanceOf(trial.Exit));
        var window = windows.First(w => w.Direction == start.Direction && w.Holds(entry, exit));
        var half = (trial.Exit - trial.Entry).Length / 2;
        double Sagitta(Circle circle) =>
            circle.Radius - Math.Sqrt(Math.Max(0, circle.Radius * circle.Radius - half * half));
        var (depth, best) = (
            Sagitta(trial.Circle) / Sagitta(Trial.Through(trial.Entry, trial.Exit, 1).Circle),
            factorOf(start)
        );
        for (var (step, tries) = (0.1, 0); step > 0.001 && tries < 400; )
        {
            var (moved, reach) = (false, step * (trial.Exit - trial.Entry).Length);

            // An end moves either with the depth kept, or with the lowest level kept, which follows the bottom of a
            // soil.
            foreach (
                var (byEntry, byExit, byDepth, keepLevel) in ((int[])[1, -1]).SelectMany(s =>
                    new[] { (s, 0, 0, false), (0, s, 0, false), (0, 0, s, false), (s, 0, 0, true), (0, s, 0, true) }
                )
            )
            {
                double a = Math.Clamp(entry + byEntry * reach, window.Entry.From, window.Entry.To),
                    b = Math.Clamp(exit + byExit * reach, window.Exit.From, window.Exit.To);
                var wanted = keepLevel
                    ? Trial.DepthToTouch(At(a), At(b), trial.Lowest)
                    : Math.Clamp(depth + byDepth * step, Shallowest, 1);
                if (
                    wanted is null
                    || (a, b, wanted) == (entry, exit, depth)
                    || Make(window, a, b, wanted.Value) is not var (next, reached)
                    || slicer.Cut(next) is not { } surface
                    || surface.Volume < options.LeastVolume
                )
                    continue;
                tries++;
                if (factorOf(surface) is var factor && !(factor < best * (1 - 1e-7)))
                    continue;
                (entry, exit, depth, best, trial, moved) = (a, b, reached, factor, next, true);
                path.Add(surface);
            }

            step = moved ? step : step / 2;
        }

        return path;
    }

    /// <summary>Which limit of the search a surface lies on, in words; null if none.</summary>
    public string? EdgeOf(Trial trial)
    {
        var (entry, exit) = (DistanceOf(trial.Entry), DistanceOf(trial.Exit));
        var window = windows.Find(w => w.Direction == Math.Sign(trial.Exit.X - trial.Entry.X) && w.Holds(entry, exit));
        bool AtEnd(double at, (double From, double To) range, int outward, bool given) =>
            range.To > range.From
            && Math.Abs(at - (outward > 0 ? range.To : range.From)) is var gap
            && (gap < 0.01 * (range.To - range.From) || (given && gap > 0.99 * (range.To - range.From)));
        return window is null ? null
            : AtEnd(entry, window.Entry, -window.Direction, options.Entry is not null)
                ? "starts at the edge of the search"
            : AtEnd(exit, window.Exit, window.Direction, options.Exit is not null)
            && At(exit).Y > slicer.Base.At(At(exit).X) + 1000 * slicer.Slack
                ? "comes out at the edge of the search"
            : trial.Lowest < options.Lowest + 1e-3 * (trial.Right - trial.Left)
                ? "touches the lowest level of the search"
            : null;
    }

    private Point At(double distance)
    {
        var next = Math.Clamp(
            Array.FindIndex(distances, d => d >= distance) is >= 0 and var found ? found : distances.Length,
            1,
            distances.Length - 1
        );
        return Point.Between(
            slicer.Corners[next - 1],
            slicer.Corners[next],
            Math.Clamp((distance - distances[next - 1]) / (distances[next] - distances[next - 1]), 0, 1)
        );
    }

    private double DistanceOf(Point point) =>
        Enumerable.Range(1, distances.Length - 1).MinBy(i => point.DistanceTo(slicer.Corners[i - 1], slicer.Corners[i]))
            is var i
            ? double.Lerp(distances[i - 1], distances[i], point.FractionAlong(slicer.Corners[i - 1], slicer.Corners[i]))
            : 0;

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
        return from entry in entries
            from exit in Stations(window.Exit, Math.Max(2, (int)Math.Round(stations * stations / entries.Count)))
            let deepest = options.Lowest is { } lowest ? Trial.DepthToTouch(At(entry), At(exit), lowest) ?? 1 : 1
            from depth in Enumerable
                .Range(0, Depths)
                .Select(k => deepest * (k + 0.7) / Depths)
                .Concat(levels.Select(level => Trial.DepthToTouch(At(entry), At(exit), level)).OfType<double>())
            let made = Make(window, entry, exit, depth)
            where made is not null
            select made.Value.Trial;
    }

    private (Trial Trial, double Depth)? Make(Window window, double from, double to, double depth)
    {
        var (entry, exit) = (At(from), At(to));
        if (
            window.Direction * (exit.X - entry.X) < 1000 * slicer.Slack
            || (exit - entry).Length < window.LeastChord
            || (!window.Given && entry.Y < exit.Y + window.LeastChord / 4)
            || Math.Min(entry.Y, exit.Y) < options.Lowest - 100 * slicer.Slack
        )
            return null;
        if (
            options.Lowest is { } lowest
            && Trial.DepthToTouch(entry, exit, Math.Min(lowest, Math.Min(entry.Y, exit.Y))) is { } deepest
        )
            depth = Math.Min(depth, deepest);
        return Trial.Through(entry, exit, depth) is var trial && depth >= Shallowest && slicer.Fits(trial)
            ? (trial, depth)
            : null;
    }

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
