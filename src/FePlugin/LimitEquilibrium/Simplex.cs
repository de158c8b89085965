namespace FePlugin.LimitEquilibrium;

/// <summary>Nelder and Mead's (1965) search for a minimum, which needs no derivatives.</summary>
internal static class Simplex
{
    /// <summary>Calls a function about so many times, ever nearer to a minimum. The caller keeps the best.</summary>
    public static void Minimise(Func<double[], double> function, double[] start, double[] steps, int calls)
    {
        Vertex At(double[] place)
        {
            calls--;
            return new(place, function(place));
        }

        Vertex Between(double[] from, double[] to, double share) =>
            At([.. from.Select((value, i) => double.Lerp(value, to[i], share))]);
        Vertex Stepped(int axis) => At([.. start.Select((value, i) => i == axis ? value + steps[i] : value)]);

        Vertex[] vertices = [At(start), .. Enumerable.Range(0, start.Length).Select(Stepped)];
        while (calls > 0)
        {
            vertices = [.. vertices.OrderBy(vertex => vertex.Value)];
            var (best, worst, others) = (vertices[0], vertices[^1], vertices[..^1]);
            double[] centre = [.. start.Select((_, i) => others.Average(vertex => vertex.Place[i]))];
            var reflected = Between(centre, worst.Place, -1);
            if (reflected.Value < best.Value)
            {
                var expanded = Between(centre, worst.Place, -2);
                vertices[^1] = expanded.Value < reflected.Value ? expanded : reflected;
            }
            else if (reflected.Value < others[^1].Value)
                vertices[^1] = reflected;
            else
            {
                var contracted = Between(centre, worst.Place, reflected.Value < worst.Value ? -0.5 : 0.5);
                if (contracted.Value < Math.Min(worst.Value, reflected.Value))
                    vertices[^1] = contracted;
                else
                    vertices = [best, .. vertices[1..].Select(vertex => Between(best.Place, vertex.Place, 0.5))];
            }
        }
    }

    private readonly record struct Vertex(double[] Place, double Value);
}
