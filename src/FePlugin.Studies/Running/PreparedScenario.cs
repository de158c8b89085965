using FePlugin.Soils;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Models;
using FePlugin.Studies.Results;
using FePlugin.Studies.Solvers;

namespace FePlugin.Studies.Running;

/// <summary>A scenario with its model and solver, each made when first needed.</summary>
internal sealed class PreparedScenario
{
    private readonly Lazy<SlopeModel> model;
    private readonly Workplace workplace;
    private readonly Lock gate = new();
    private ISolver? solver;
    private Outcome? mean;
    private Outcome? weakest;

    public PreparedScenario(Scenario scenario, Workplace? workplace = null)
    {
        Scenario = scenario;
        model = new(() => new(scenario));
        this.workplace = workplace ?? new("jobs", new());
    }

    public Scenario Scenario { get; }

    public SlopeModel Model => model.Value;

    /// <summary>The last realisation that is wanted so far. It costs no mesh where the study says.</summary>
    public int Last => Scenario.Sampling.FixedCount ?? Model.Plan.Last;

    public ISolver Solver
    {
        get
        {
            lock (gate)
                return solver ??= Scenario.Solver.Prepare(Model, workplace);
        }
    }

    /// <summary>
    /// Lets go of the solver, which holds most of a scenario's memory. It is prepared again if it is needed.
    /// </summary>
    public void Release() => solver = null;

    /// <summary>Keeps the outcomes that the report will draw, which saves solving them again.</summary>
    public void Remember(Outcome outcome)
    {
        lock (gate)
        {
            if (outcome.Number == Realisation.AtMeans)
                mean = outcome;
            else if (outcome.Fs < (weakest?.Fs ?? double.MaxValue))
                weakest = outcome;
        }
    }

    /// <summary>
    /// A stored outcome with its movement; without it, if the solver cannot give the same result again.
    /// </summary>
    public Outcome Recall(Outcome stored)
    {
        var again =
            mean?.Number == stored.Number ? mean
            : weakest?.Number == stored.Number ? weakest
            : stored.Mass is { Volume: > 0 } ? Solver.Recall(stored, Model.Realise(stored.Number))
            : null;

        // Another kind of processor rounds differently, and may then stop a few passes sooner or later.
        return
            again?.Status == stored.Status && Math.Abs((again.Fs ?? 0) - (stored.Fs ?? 0)) <= 0.005 * (stored.Fs ?? 0)
            ? stored with
            {
                Movement = again.Movement,
                Mass = again.Mass,
                Water = again.Water,
            }
            : stored;
    }
}
