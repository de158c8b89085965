namespace FePlugin.Probability;

/// <summary>
/// The running mean, spread and range of a quantity (Welford). Each is null until there are values enough.
/// </summary>
internal sealed class RunningMoments
{
    private double mean;
    private double squares;

    public int Count { get; private set; }

    public double? Mean => Count > 0 ? mean : null;

    public double? Sd => Count > 1 ? Math.Sqrt(squares / (Count - 1)) : null;

    public double? Min { get; private set; }

    public double? Max { get; private set; }

    public void Add(double value)
    {
        var step = value - mean;
        mean += step / ++Count;
        squares += step * (value - mean);
        (Min, Max) = (Math.Min(value, Min ?? value), Math.Max(value, Max ?? value));
    }
}
