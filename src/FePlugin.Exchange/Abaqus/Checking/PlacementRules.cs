namespace FePlugin.Exchange.Abaqus.Checking;

/// <summary>The rules for where a card may stand: in a step, a part or a material.</summary>
internal sealed class PlacementRules(DeckOutline outline, FaultList faults)
{
    public void Check()
    {
        CheckSteps();
        outline.Steps.ForEach(CheckProcedure);
        CheckParts();
        foreach (var card in outline.Orphans)
            faults.Fatal(
                DeckRule.OutsideMaterial,
                card.Place,
                $"{card.Title} belongs to no material: a material ends at the first keyword that is not one of its options.",
                "Move it up to its *MATERIAL."
            );
    }

    private void CheckSteps()
    {
        Card? open = null;
        var begun = false;
        foreach (var card in outline.Cards)
        {
            if (card.Keyword == "STEP")
            {
                ReportOpen();
                (open, begun) = (card, true);
            }
            else if (card.Keyword == "ENDSTEP")
            {
                if (open is null)
                    faults.Fatal(
                        DeckRule.StepNesting,
                        card.Place,
                        "This *END STEP has no *STEP.",
                        "Delete it, or open the step."
                    );
                open = null;
            }
            else if (begun && Keywords.ModelData.Contains(card.Keyword))
                faults.Fatal(
                    DeckRule.ModelDataInStep,
                    card.Place,
                    $"{card.Title} is model data, but comes after a *STEP.",
                    "Move it before the first step."
                );
            else if (
                open is null
                && (Keywords.HistoryData.Contains(card.Keyword) || (begun && card.Keyword == "BOUNDARY"))
            )
                faults.Add(
                    DeckRule.HistoryOutsideStep,
                    card.Keyword != "BOUNDARY",
                    card.Place,
                    $"{card.Title} is outside any step.",
                    "Move it between *STEP and *END STEP."
                );
        }

        ReportOpen();

        void ReportOpen()
        {
            if (open is not null)
                faults.Fatal(DeckRule.StepNesting, open.Place, "This step is not closed.", "End it with *END STEP.");
        }
    }

    private void CheckProcedure(StepOutline step)
    {
        // The procedure comes first, so an unknown keyword there may be one.
        if (step.Procedure is null && step.Cards.Take(1).All(card => Keywords.All.Contains(card.Keyword)))
            faults.Fatal(
                DeckRule.StepProcedure,
                step.Start.Place,
                "This step has no procedure.",
                "Put *STATIC, *GEOSTATIC or *SOILS straight after *STEP."
            );
        foreach (var card in step.Cards.Where(card => Keywords.Procedures.Contains(card.Keyword)).Skip(1))
            faults.Fatal(
                DeckRule.StepProcedure,
                card.Place,
                $"{card.Title} is a second procedure in its step.",
                "Give each procedure its own step."
            );
    }

    private void CheckParts()
    {
        var open = new Stack<Card>();
        var assembled = outline.Has("ASSEMBLY");
        foreach (var card in outline.BeforeSteps)
        {
            var inside = open.TryPeek(out var block) ? block.Keyword : null;
            switch (card.Keyword)
            {
                case "PART" or "ASSEMBLY" or "INSTANCE":
                    while (open.Count > 0 && !(card.Keyword == "INSTANCE" && open.Peek().Keyword == "ASSEMBLY"))
                        ReportOpen(open.Pop());
                    if (card.Keyword == "INSTANCE" && open.Count == 0)
                        faults.Fatal(
                            DeckRule.PartStructure,
                            card.Place,
                            "This instance is outside the assembly.",
                            "Move it between *ASSEMBLY and *END ASSEMBLY."
                        );
                    open.Push(card);
                    break;
                case "ENDPART"
                or "ENDASSEMBLY"
                or "ENDINSTANCE" when open.All(start => start.Keyword != card.Keyword[3..]):
                    faults.Fatal(
                        DeckRule.PartStructure,
                        card.Place,
                        $"This {card.Title} closes nothing.",
                        $"Delete it, or add the *{card.Keyword[3..]}."
                    );
                    break;
                case "ENDPART" or "ENDASSEMBLY" or "ENDINSTANCE":
                    while (open.Pop() is var start && start.Keyword != card.Keyword[3..])
                        ReportOpen(start);
                    break;
                case "NODE" or "ELEMENT" or "SOLIDSECTION" when assembled && inside is null:
                    faults.Fatal(
                        DeckRule.PartStructure,
                        card.Place,
                        $"{card.Title} is outside the parts and the assembly.",
                        "Move it into the part or the instance that holds the mesh."
                    );
                    break;
                case "NSET" or "ELSET" when assembled && inside is null:
                    faults.Warn(
                        DeckRule.PartStructure,
                        card.Place,
                        $"{card.Title} is outside the parts and the assembly, where ABAQUS may refuse it.",
                        "Move it before *END ASSEMBLY."
                    );
                    break;
                case "MATERIAL" or "INITIALCONDITIONS" when inside is not null:
                    faults.Warn(
                        DeckRule.PartStructure,
                        card.Place,
                        $"{card.Title} is inside *{inside}, where ABAQUS may refuse it.",
                        "Move it after *END ASSEMBLY."
                    );
                    break;
            }
        }

        foreach (var card in open)
            ReportOpen(card);

        void ReportOpen(Card card) =>
            faults.Fatal(
                DeckRule.PartStructure,
                card.Place,
                $"This {card.Title} is not closed.",
                $"End it with *END {card.Keyword}."
            );
    }
}
