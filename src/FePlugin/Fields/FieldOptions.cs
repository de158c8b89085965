using FePlugin.Geometry;
using FePlugin.Notices;

namespace FePlugin.Fields;

/// <summary>How fields are generated.</summary>
/// <param name="Method">One of <see cref="Methods"/>; null to choose from the correlation.</param>
/// <param name="Tolerance">The largest truncation error of a KL expansion.</param>
/// <param name="Terms">If given, this many KL terms in each direction, whatever the error.</param>
internal sealed record FieldOptions(string? Method = null, double Tolerance = 0.05, int? Terms = null)
{
    public static IReadOnlyList<string> Methods { get; } = [KlField.Name, CholeskyField.Name, SequentialField.Name];

    /// <summary>The generator for one soil.</summary>
    /// <param name="correlation">The soil's correlation.</param>
    /// <param name="points">Where values are wanted.</param>
    /// <param name="areas">The area that each point stands for.</param>
    /// <param name="outline">Points that bound the soil.</param>
    public IGaussianField Create(
        Correlation correlation,
        IReadOnlyList<Point> points,
        double[] areas,
        IEnumerable<Point> outline
    )
    {
        Point[] bedded = [.. points.Select(correlation.ToBedding)];
        IGaussianField PointByPoint()
        {
            var tooManyForCholesky = Method is null && bedded.Length > CholeskyField.MostPoints;
            return Method == SequentialField.Name || tooManyForCholesky
                ? new SequentialField(correlation, bedded)
                : new CholeskyField(correlation, bedded);
        }

        if (Method is CholeskyField.Name or SequentialField.Name || (Method is null && !correlation.Model.Separable))
            return PointByPoint();
        if (!correlation.Model.Separable)
            throw new ModelException(new Notice("not-separable", correlation.Model.Name));

        var bounds = Box.Around(outline.Select(correlation.ToBedding));
        if (Terms is { } terms)
            return KlField.WithTerms(correlation, bedded, areas, bounds, terms);
        if (KlField.WithTolerance(correlation, bedded, areas, bounds, Tolerance) is { } field)
            return field;
        if (Method is null)
            return PointByPoint();
        throw new ModelException(new Notice("too-short-for-kl", Tolerance, KlBasis.MostTerms));
    }
}
