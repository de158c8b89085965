using FePlugin.Reliability;
using FePlugin.Studies.Solvers;

namespace FePlugin.Studies.Outputs;

/// <summary>The factors of safety of all realisations at one of the times analysed.</summary>
internal sealed class TimeTally
{
    private readonly List<double> factors = [];

    public FailureCount Failures { get; private set; }

    public Moments Fs { get; } = new();

    /// <summary>The value under which a fraction of some factors lie; null if there are none. It sorts them.</summary>
    public static double? Percentile(List<double> values, double fraction)
    {
        values.Sort();
        var place = fraction * (values.Count - 1);
        return values.Count == 0 ? null : double.Lerp(values[(int)place], values[(int)Math.Ceiling(place)], place % 1);
    }

    public double? Percentile(double fraction)
    {
        lock (factors)
            return Percentile(factors, fraction);
    }

    public void Add(Moment moment)
    {
        Failures = Failures.With(moment.Failed);
        if (moment.Fs is not { } fs)
            return;
        Fs.Add(fs);
        factors.Add(fs);
    }
}
