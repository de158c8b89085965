using FePlugin.Notices;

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
                $"{card.Title} belongs to no material: "
                    + "a material ends at the first keyword that is not one of its options.",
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
                ReportOpenStep(open);
                open = card;
                begun = true;
            }
            else if (card.Keyword == "ENDSTEP")
            {
                CheckEndOfStep(card, open);
                open = null;
            }
            else
                CheckAgainstSteps(card, begun, inStep: open is not null);
        }

        ReportOpenStep(open);
    }

    private void ReportOpenStep(Card? open)
    {
        if (open is not null)
            faults.Fatal(DeckRule.StepNesting, open.Place, "This step is not closed.", "End it with *END STEP.");
    }

    private void CheckEndOfStep(Card end, Card? open)
    {
        if (open is null)
            faults.Fatal(
                DeckRule.StepNesting,
                end.Place,
                "This *END STEP has no *STEP.",
                "Delete it, or open the step."
            );
    }

    private void CheckAgainstSteps(Card card, bool begun, bool inStep)
    {
        var isBoundary = card.Keyword == "BOUNDARY";
        var isHistory = Keywords.HistoryData.Contains(card.Keyword) || (begun && isBoundary);
        if (begun && Keywords.ModelData.Contains(card.Keyword))
            faults.Fatal(
                DeckRule.ModelDataInStep,
                card.Place,
                $"{card.Title} is model data, but comes after a *STEP.",
                "Move it before the first step."
            );
        else if (isHistory && !inStep)
            faults.Add(
                DeckRule.HistoryOutsideStep,
                fatal: !isBoundary,
                card.Place,
                new Notice("deck-history-outside-step", card.Title)
            );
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
        foreach (var card in outline.BeforeSteps)
        {
            if (card.Keyword is "PART" or "ASSEMBLY" or "INSTANCE")
                OpenBlock(card, open);
            else if (card.Keyword is "ENDPART" or "ENDASSEMBLY" or "ENDINSTANCE")
                CloseBlock(card, open);
            else if (open.TryPeek(out var block))
                CheckInside(card, block);
            else if (outline.Has("ASSEMBLY"))
                CheckOutsideBlocks(card);
        }

        foreach (var card in open)
            ReportOpenBlock(card);
    }

    // Only an instance may open inside another block, and only inside the assembly.
    private void OpenBlock(Card card, Stack<Card> open)
    {
        var isInstance = card.Keyword == "INSTANCE";
        while (open.Count > 0 && !(isInstance && open.Peek().Keyword == "ASSEMBLY"))
            ReportOpenBlock(open.Pop());
        if (isInstance && open.Count == 0)
            faults.Fatal(
                DeckRule.PartStructure,
                card.Place,
                "This instance is outside the assembly.",
                "Move it between *ASSEMBLY and *END ASSEMBLY."
            );
        open.Push(card);
    }

    private void CloseBlock(Card end, Stack<Card> open)
    {
        var opener = end.Keyword["END".Length..];
        if (open.All(start => start.Keyword != opener))
        {
            faults.Fatal(
                DeckRule.PartStructure,
                end.Place,
                $"This {end.Title} closes nothing.",
                $"Delete it, or add the *{opener}."
            );
            return;
        }

        while (open.Peek().Keyword != opener)
            ReportOpenBlock(open.Pop());
        open.Pop();
    }

    private void CheckInside(Card card, Card block)
    {
        if (card.Keyword is "MATERIAL" or "INITIALCONDITIONS")
            faults.Warn(
                DeckRule.PartStructure,
                card.Place,
                new Notice("deck-card-inside-block", card.Title, block.Keyword)
            );
    }

    private void CheckOutsideBlocks(Card card)
    {
        if (card.Keyword is "NODE" or "ELEMENT" or "SOLIDSECTION")
            faults.Fatal(
                DeckRule.PartStructure,
                card.Place,
                $"{card.Title} is outside the parts and the assembly.",
                "Move it into the part or the instance that holds the mesh."
            );
        else if (card.Keyword is "NSET" or "ELSET")
            faults.Warn(DeckRule.PartStructure, card.Place, new Notice("deck-set-outside-assembly", card.Title));
    }

    private void ReportOpenBlock(Card card) =>
        faults.Fatal(
            DeckRule.PartStructure,
            card.Place,
            $"This {card.Title} is not closed.",
            $"End it with *END {card.Keyword}."
        );
}
