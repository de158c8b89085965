using FePlugin.Probability;
using FePlugin.Reliability;

namespace FePlugin.Tests.Reliability;

/// <summary>FS is linear in 20 normals, so Pf = Φ(−β); the volume is 100 or 300 with equal chance.</summary>
/// <param name="Beta">β.</param>
/// <param name="Ceiling">
/// No FS is above this, as when a slip that nothing random bears on governs the stronger samples.
/// </param>
internal sealed record LinearProblem(double Beta, double Ceiling = double.MaxValue)
{
    public double Pf => StandardNormal.Cdf(-Beta);

    public double Risk => 200 * Pf;

    /// <summary>
    /// Subset simulation from the seeds 1, 2, ..: its estimates, how many intervals cover the truth, and the most
    /// evaluations.
    /// </summary>
    public (RunningMoments Pfs, RunningMoments Risks, int Covered, int Evaluations) Repeat(int seeds, int samples)
    {
        var (pfs, risks, covered, evaluations) = (new RunningMoments(), new RunningMoments(), 0, 0);
        for (var seed = 1; seed <= seeds; seed++)
        {
            var (simulation, normals, taken) = (
                new SubsetSimulation(samples, new(seed), [new("z", 21)]),
                new double[21],
                0
            );
            while (simulation.Result is null)
            {
                var batch = new List<Evaluation>();
                for (; taken < simulation.Last; taken++)
                {
                    simulation.Fill(taken + 1, normals);
                    batch.Add(
                        new(
                            Math.Min(Ceiling, 1 + 0.1 * (Beta - normals[..20].Sum() / Math.Sqrt(20))),
                            normals[20] > 0 ? 100 : 300
                        )
                    );
                }

                simulation.Take(batch);
            }

            pfs.Add(simulation.Result.Pf!.Value);
            risks.Add(simulation.Result.Risk!.Value);
            covered += simulation.Result.PfInterval is var (low, high) && low <= Pf && Pf <= high ? 1 : 0;
            evaluations = Math.Max(evaluations, simulation.Last);
        }

        return (pfs, risks, covered, evaluations);
    }
}
