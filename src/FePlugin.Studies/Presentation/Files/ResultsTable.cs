using FePlugin.Exchange.Tables;
using FePlugin.Sliding;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Presentation.Files;

/// <summary>`results.csv`: a row for each realisation. </summary>
/// <param name="stream">Where it goes.</param>
/// <param name="texts">The users' texts that it will hold.</param>
/// <param name="added">The columns of a script, which come last.</param>
internal sealed class ResultsTable(Stream stream, IEnumerable<string> texts, IReadOnlyList<string>? added = null)
    : IDisposable
{
    private readonly TableWriter table = new(stream, [.. ResultColumns.All, .. added ?? []], texts.Concat(added ?? []));

    public void Add(string scenario, Outcome outcome, int? level = null)
    {
        AddUsual(scenario, outcome, level);
        foreach (var value in added?.Select(name => outcome.Columns?.GetValueOrDefault(name)) ?? [])
            _ = value is double number ? table.Number(number) : table.Text((string?)value);
        table.EndRow();
    }

    public void Dispose() => table.Dispose();

    private void AddUsual(string scenario, Outcome outcome, int? level) =>
        table
            .Text(scenario)
            .Number(outcome.Number)
            .Text(outcome.Status)
            .Number(outcome.Fs)
            .Text(outcome.Mass?.Mode?.Word())
            .Number(outcome.Mass?.Volume)
            .Number(outcome.Mass?.HullVolume)
            .Number(outcome.Mass?.Weight)
            .Number(outcome.FsBound)
            .Number(outcome.Clipped)
            .Number(outcome.Passes)
            .Text(
                outcome.Ravels ? $"the surface ravels{(outcome.Note is null ? "" : "; ")}{outcome.Note}" : outcome.Note
            )
            .Text(outcome.Criterion)
            .Text(outcome.Source)
            .Number(outcome.Time)
            .Number(level)
            .Number(outcome.Circle?.Centre.X)
            .Number(outcome.Circle?.Centre.Y)
            .Number(outcome.Circle?.Radius)
            .Number(outcome.Circle is null ? null : outcome.Rejected);
}
