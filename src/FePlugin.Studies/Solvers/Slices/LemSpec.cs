using FePlugin.Exchange;
using FePlugin.Exchange.Text;
using FePlugin.LimitEquilibrium;
using FePlugin.Notices;
using FePlugin.Studies.Models;
using FePlugin.Studies.Settings;

namespace FePlugin.Studies.Solvers.Slices;

/// <summary>The built-in methods of slices.</summary>
/// <param name="Method">Which.</param>
/// <param name="Search">Where to look for slips.</param>
/// <param name="Place">Where that is written.</param>
internal sealed record LemSpec(SliceMethod Method, SearchOptions Search, Place Place) : SolverSpec
{
    /// <summary>How representative surfaces are chosen; null to sample on all.</summary>
    public (int Groups, int Pilot)? Representative { get; init; }

    public override Notice Description =>
        Method switch
        {
            SliceMethod.Bishop => "Bishop's simplified method of slices",
            SliceMethod.Spencer => "Spencer's method of slices",
            _ => "Morgenstern and Price's method of slices",
        };

    public override IEnumerable<Notice> Assumptions =>
        [
            "Slips are circles, which follow the firm base where they reach it. A slip of another shape, as along a weak seam, may have a lower FS: `fem` finds those. There is no tension crack.",
            "Slices break at every element side, and each base takes its element's strength."
                + (
                    Method == SliceMethod.MorgensternPrice
                        ? " The slope of the forces between slices is a half sine."
                        : ""
                ),
            Search.Circles is not null || Search.Trials is not null
                ? "Only the given circles are analysed."
                : "All realisations share one set of trial surfaces, refined at mean properties."
                    + (
                        Representative is null
                            ? ""
                            : " Of these, only representative ones are sampled, which leaves Pf slightly low."
                    ),
        ];

    public override int ChunkSize => 2000;

    public static LemSpec Read(SolverContext context, SliceMethod method)
    {
        var (keys, representative) = (context.Keys.Table("search"), default((int, int)?));
        if (
            context.Keys["representative"] is FlagSetting
                ? context.Keys.Flag("representative", false)
                : context.Keys.Has("representative")
        )
        {
            var own = context.Keys["representative"] is FlagSetting ? null : context.Keys.Table("representative");
            representative = (
                (int)(own?.Whole("groups", 1, 100_000, 800) ?? 800),
                (int)(own?.Whole("pilot", 10, 1_000_000, 8000) ?? 8000)
            );
        }

        return new(method, ReadSearch(keys), keys.Place) { Representative = representative };
    }

    public static SearchOptions ReadSearch(Keys keys)
    {
        (double, double)? Range(string key)
        {
            var ends = keys.Series(key, Quantity.Length, Allowed.Any);
            if (ends.Length > 2)
                keys.Fault(key, "this is not a range.", "Give [x0, x1].");
            return ends.Length is 1 or 2 ? (ends.Min(), ends.Max()) : null;
        }

        var circle = keys.Series("circle", Quantity.Length, Allowed.Any);
        if (keys.Has("circle") && keys.Sound && circle is not [_, _, > 0])
            keys.Fault("circle", "this is not a circle.", "Give [x, y, radius], with the centre's x and y.");
        if (keys.Has("circle"))
            keys.Refuse(
                "with a given circle there is no search.",
                "Remove it, or remove `circle`.",
                "entry",
                "exit",
                "lowest"
            );
        return new()
        {
            Circles = circle is [var x, var y, var radius] ? [new(new(x, y), radius)] : null,
            Entry = Range("entry"),
            Exit = Range("exit"),
            Lowest = keys.Number("lowest", Quantity.Length, Allowed.Any),
            Surfaces = (int)keys.Whole("surfaces", 10, 200_000, 5000),
            LeastVolume = keys.Number("least_volume", Quantity.Fraction, Allowed.NotNegative, 0),
        };
    }

    public override ISolver Prepare(SlopeModel model, Workplace workplace) =>
        InputException.Blame(Place, () => new LemSolver(model, this));
}
