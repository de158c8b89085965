using FePlugin.Geometry;

namespace FePlugin.Retention;

/// <summary>How much water a soil holds, and how well it conducts, against suction in kPa.</summary>
/// <param name="Saturated">The volumetric water content θs.</param>
/// <param name="Residual">θr.</param>
internal abstract record RetentionCurve(double Saturated, double Residual)
{
    /// <summary>Its name in study files.</summary>
    public abstract string Model { get; }

    /// <summary>A suction at which it starts to drain.</summary>
    public abstract double Scale { get; }

    /// <summary>k/ks (y) against suction (x), in place of the model's own.</summary>
    public Point[]? ConductivityTable { get; init; }

    /// <summary>The effective saturation Se = (θ − θr)/(θs − θr).</summary>
    public abstract double Saturation(double suction);

    /// <summary>k/ks.</summary>
    public double Conductivity(double suction) =>
        ConductivityTable is { } table
            ? Interpolate(table, suction, logarithmic: true)
            : OwnConductivity(Saturation(suction));

    protected virtual double OwnConductivity(double se) => se * se * se;

    /// <summary>
    /// Straight lines against the logarithm of suction, as laboratory curves are drawn; level beyond the ends.
    /// </summary>
    protected static double Interpolate(Point[] table, double suction, bool logarithmic)
    {
        var next = Array.FindIndex(table, p => p.X >= suction);
        if (next <= 0)
            return table[next == 0 ? 0 : ^1].Y;
        var (a, b) = (table[next - 1], table[next]);
        var fraction = a.X > 0 ? Math.Log(suction / a.X) / Math.Log(b.X / a.X) : suction / b.X;
        return logarithmic ? a.Y * Math.Pow(b.Y / a.Y, fraction) : double.Lerp(a.Y, b.Y, fraction);
    }
}

/// <summary>Se = [1 + (ψ/a)ⁿ]^−m (van Genuchten 1980).</summary>
internal sealed record VanGenuchten(string Form, double A, double N, double M, double Saturated, double Residual)
    : RetentionCurve(Saturated, Residual)
{
    /// <summary>m = 1 − 1/n with Mualem's conductivity; m = 1 − 2/n with Burdine's; and m free.</summary>
    public const string Mualem = "vgm",
        Burdine = "vgb",
        Free = "vg";

    public override string Model => Form;

    public override double Scale => A;

    public static VanGenuchten Of(string form, double a, double n, double m, double saturated, double residual)
    {
        var ownM = form switch
        {
            Mualem => 1 - 1 / n,
            Burdine => 1 - 2 / n,
            _ => m,
        };
        return new(form, a, n, ownM, saturated, residual);
    }

    public override double Saturation(double suction) => Math.Pow(1 + Math.Pow(suction / A, N), -M);

    protected override double OwnConductivity(double se)
    {
        // 1 − (1 − x)^m, which loses all its digits in dry soil unless it is expanded.
        var x = Math.Pow(se, 1 / M);
        var filled = x < 1e-6 ? M * x : 1 - Math.Pow(1 - x, M);
        return Form switch
        {
            Mualem => Math.Sqrt(se) * filled * filled,
            Burdine => se * se * filled,
            _ => base.OwnConductivity(se),
        };
    }
}

/// <summary>Se = [ln(e + (ψ/a)ⁿ)]^−m (Fredlund &amp; Xing 1994), without their correction factor.</summary>
internal sealed record FredlundXing(double A, double N, double M, double Saturated, double Residual)
    : RetentionCurve(Saturated, Residual)
{
    public const string Name = "fredlund-xing";

    public override string Model => Name;

    public override double Scale => A;

    public override double Saturation(double suction) => Math.Pow(Math.Log(Math.E + Math.Pow(suction / A, N)), -M);
}

/// <summary>Water content (y) at rising suctions (x).</summary>
internal sealed record TabulatedCurve(Point[] Contents, double Saturated, double Residual)
    : RetentionCurve(Saturated, Residual)
{
    public const string Name = "table";

    public override string Model => Name;

    public override double Scale =>
        Contents
            .Where(p => p.X > 0 && p.Y < Saturated - 0.1 * (Saturated - Residual))
            .Select(p => p.X)
            .DefaultIfEmpty(Math.Max(Contents[^1].X, 1))
            .First();

    /// <summary>A soil that stays saturated at any suction.</summary>
    public static TabulatedCurve NeverDrains(double content) => new([new(0, content)], content, 0);

    public override double Saturation(double suction)
    {
        if (Saturated <= Residual)
            return 1;

        // Short of the first point, the content runs straight from saturation.
        var towardsTable = suction < Contents[0].X ? suction / Contents[0].X : 1;
        var content = double.Lerp(Saturated, Interpolate(Contents, suction, logarithmic: false), towardsTable);
        return (content - Residual) / (Saturated - Residual);
    }
}
