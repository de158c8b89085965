using FePlugin.Exchange.GeoStudio;
using FePlugin.Exchange.Meshes;

namespace FePlugin.Exchange.Abaqus.Checking;

/// <summary>
/// The rules that make the time of collapse a true factor of safety: strength must follow the ramp, and nothing else
/// may stop the job.
/// </summary>
internal sealed class RampRules(DeckOutline outline, MeshIndex mesh, List<Ramp> ramps, FaultList faults)
{
    private const int DefaultIncrements = 100;

    // Tables and ramps may be rounded to different numbers of digits.
    private const double Rounding = 1e-5;

    public void Check()
    {
        foreach (var ramp in ramps)
        {
            if (!outline.IsContinuation && (ramp.ReducesStrength || ramp.Variable > 0))
                CheckStart(ramp);
            if (ramp.ReducesStrength)
            {
                CheckRange(ramp);
                CheckJumps(ramp);
                CheckCoverage(ramp);
            }
            else
                CheckUnused(ramp);
        }

        var reducing = ramps.Where(ramp => ramp.ReducesStrength).Select(ramp => ramp.LastStep).ToHashSet();
        if (reducing.Count == 0)
            return;
        var (frictional, sorbing) = (
            outline.UsedMaterials.Exists(material => material.Has("MOHRCOULOMB")),
            outline.UsedMaterials.Exists(material => material.Has("SORPTION"))
        );
        foreach (var step in outline.Steps.Where(step => Keywords.Timed.Contains(step.Procedure?.Keyword ?? "")))
        {
            CheckIncrements(step, reducing.Contains(step));

            // Sorption switches the unsymmetric solver on by itself.
            if (
                frictional
                && !outline.Calculix
                && !(sorbing && step.Procedure!.Keyword == "SOILS")
                && (step.Start["UNSYMM"] is null || step.Start.Has("UNSYMM", "NO"))
            )
                faults.Warn(
                    DeckRule.Unsymm,
                    step.Start.Place,
                    "Mohr-Coulomb flow is not associated, so the symmetric solver may stop converging before the slope fails.",
                    "Add `UNSYMM=YES`."
                );
            if (reducing.Contains(step) && step.Procedure!.Mentions("STABILIZE"))
                faults.Warn(
                    DeckRule.Stabilize,
                    step.Procedure!.Place,
                    "Stabilisation holds up a slope that has failed, so the factor of safety may come out too high.",
                    "Remove STABILIZE from this step."
                );
        }
    }

    private void CheckStart(Ramp ramp)
    {
        // Starting at 0 is right for tables that start there.
        var fatal =
            (outline.Calculix && ramp.Variable == 0)
            || ramp.Tables.Exists(entry => entry.Table.Span(ramp.Variable)?.Least > 0);
        var mend =
            $"Give every node its starting value with `*INITIAL CONDITIONS, {(ramp.Variable == 0 ? "TYPE=TEMPERATURE" : Invariant($"TYPE=FIELD, VARIABLE={ramp.Variable}"))}`.";
        var place = ramp.Stages[0].Cards[0].Place;
        if (ramp.Initial.Count == 0)
            faults.Add(
                DeckRule.InitialField,
                fatal,
                place,
                $"There is no initial condition for {ramp.Name}, so its ramp starts at 0.",
                mend
            );
        else if (
            !ramp.Initial.Exists(card => card.IsExternal())
            && mesh.Nodes(ramp.Initial.SelectMany(card => card.Filled())) is { } started
            && RampedNodes(ramp) is { } ramped
            && ReducedCorners(ramp).Where(node => ramped.Contains(node) && !started.Contains(node)).Take(1).ToList()
                is [var node]
        )
        {
            faults.Add(
                DeckRule.InitialField,
                fatal,
                place,
                $"Node {node} has no initial condition for {ramp.Name}, so its ramp starts at 0.",
                mend
            );
        }
    }

    private void CheckRange(Ramp ramp)
    {
        var spans = ramp
            .Stages.Select(stage => (stage.Least, stage.Most))
            .Append(Ramp.Span(ramp.Initial))
            .Where(span => span.Least <= span.Most)
            .ToList();
        if (spans.Count == 0)
            return;
        var (least, most) = (spans.Min(span => span.Least), spans.Max(span => span.Most));
        foreach (var (material, table) in ramp.Tables)
        {
            if (
                table.Span(ramp.Variable) is var (first, last)
                && (first > least + Rounding * Math.Abs(least) || last < most - Rounding * Math.Abs(most))
            )
            {
                var problem = Invariant(
                    $"{table.Card.Title} of {material.Name} covers {first:G6} to {last:G6}, but {ramp.Name} runs from {least:G6} to {most:G6}. Outside the table, strength stops changing."
                );
                faults.Fatal(DeckRule.TableRange, table.Card.Place, problem, "Add rows to cover the whole ramp.");
            }
        }
    }

    // An earlier step may well set the starting value at once.
    private void CheckJumps(Ramp ramp)
    {
        foreach (var stage in ramp.Stages.Where(stage => stage.Cards.Exists(card => !card.Mentions("AMPLITUDE"))))
        {
            var start = stage.Step.Start;
            if (start.Has("AMPLITUDE", "STEP") || (stage.Step.IsTransientSoils && !start.Mentions("AMPLITUDE")))
            {
                var why = start.Mentions("AMPLITUDE")
                    ? "This step has AMPLITUDE=STEP"
                    : "A transient *SOILS step has AMPLITUDE=STEP by default";
                faults.Add(
                    DeckRule.RampJump,
                    stage.Step == ramp.LastStep && !double.IsNaN(stage.Most),
                    start.Place,
                    $"{why}, so {ramp.Name} jumps to its end value at once.",
                    "Give the step `AMPLITUDE=RAMP`."
                );
            }
        }
    }

    private void CheckCoverage(Ramp ramp)
    {
        if (
            RampedNodes(ramp) is { } ramped
            && ReducedCorners(ramp).Where(node => !ramped.Contains(node)).Take(1).ToList() is [var node]
        )
            faults.Warn(
                DeckRule.RampCoverage,
                ramp.Stages[^1].Cards[0].Place,
                $"The ramp leaves out node {node}, so the soil there keeps its strength.",
                "Name a set that holds every node of the soil."
            );
    }

    private void CheckUnused(Ramp ramp)
    {
        var tables = outline
            .UsedMaterials.SelectMany(material => material.Tables)
            .Where(table => table.IsStrength)
            .ToList();
        if (ramp.Variable == 0 || tables.Count == 0 || ramps.Exists(other => other.ReducesStrength))
            return;

        // The variable may serve some other property, unless its values have plainly landed in the temperature column.
        var misplaced = !outline.HasTemperature && tables.Exists(table => table.Span(0) is not null);
        faults.Add(
            DeckRule.RampUnused,
            misplaced,
            ramp.Stages[0].Cards[0].Place,
            $"No strength table varies with {ramp.Name}, so strength never falls.",
            Invariant(
                $"Give the tables `DEPENDENCIES={ramp.Variable}`, and put the variable after the empty temperature column."
            )
        );
    }

    private void CheckIncrements(StepOutline step, bool reduces)
    {
        var procedure = step.Procedure!;

        // Steady *SOILS needs UTOL as well: any value but 0 turns automatic increments on.
        var untimed =
            procedure.Keyword == "SOILS"
            && !procedure.Mentions("UTOL")
            && !procedure.Mentions("CETOL")
            && !procedure.Mentions("DELTMX");
        if (untimed && (reduces || step.IsTransientSoils))
            faults.Add(
                DeckRule.Utol,
                reduces && step.IsTransientSoils,
                procedure.Place,
                "Without UTOL the increments of *SOILS are fixed, so the first that does not converge ends the job.",
                "Add `UTOL=`, the largest change of pore pressure in an increment."
            );

        var largest = step.Times?.Value(untimed || procedure.Mentions("DIRECT") ? 0 : 3) ?? 0;
        var (needed, allowed) = (
            largest > 0 ? Math.Ceiling(step.Period / largest - Rounding) : 1,
            step.Start.Value("INC", DefaultIncrements)
        );
        if (needed > allowed)
        {
            // A step that ends at steady state may never need its whole period.
            var problem = Invariant(
                $"This step needs at least {needed:0} increments but is allowed {allowed:0}, so the job stops early, as if the slope had failed."
            );
            faults.Add(
                DeckRule.IncrementLimit,
                !procedure.Has("END", "SS"),
                step.Start.Place,
                problem,
                "Raise INC well above that, to allow for cutbacks."
            );
        }
        else if (reduces && !step.Start.Mentions("INC"))
            faults.Warn(
                DeckRule.DefaultIncrementLimit,
                step.Start.Place,
                Invariant(
                    $"This step is allowed only the default {DefaultIncrements} increments, which cutbacks near collapse may use up."
                ),
                "Add `INC=10000`."
            );
    }

    private HashSet<Label>? RampedNodes(Ramp ramp) =>
        mesh.Nodes(ramp.Stages.SelectMany(stage => stage.Cards).SelectMany(card => card.Filled()));

    private IEnumerable<Label> ReducedCorners(Ramp ramp)
    {
        var materials = ramp.Tables.Select(entry => entry.Material).ToHashSet();
        return mesh
            .Solids.Where(solid => mesh.MaterialOf(solid) is { } material && materials.Contains(material))
            .SelectMany(MeshIndex.Corners)
            .Where(node => mesh.Position(node) is not null);
    }
}
