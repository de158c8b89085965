using FePlugin.Exchange;
using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.Abaqus.Checking;
using FePlugin.Exchange.Input;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Studies.Programs.Abaqus;

/// <summary>A deck that was written for a job, and in which the checker finds nothing fatal.</summary>
/// <param name="Deck">It, as read back.</param>
/// <param name="Doubts">One for each rule that it breaks.</param>
internal sealed record CheckedDeck(Deck Deck, IReadOnlyList<Notice> Doubts)
{
    private const string Name = "job.inp";

    // Enough of a line to know it by.
    private const int LongestQuote = 80;

    /// <exception cref="InputException">The solver would reject the deck, or give a wrong result.</exception>
    public static CheckedDeck Of(byte[] bytes, IReadOnlyDictionary<string, byte[]> companions, DeckSpec spec)
    {
        var deck = new Deck(Name, (path, _) => new(path, path == Name ? bytes : companions[path.Replace('\\', '/')]));
        var faults = DeckChecker.Check(deck, spec.Options.CalculiX);
        var fatal = faults.Where(found => found.Fatal).DistinctBy(found => found.Rule).ToList();
        if (fatal.Count > 0)
            throw new InputException(fatal.ConvertAll(found => Refusal(found, OriginOf(found, deck, spec))));
        var doubtful = faults.DistinctBy(found => found.Rule);
        return new(deck, [.. doubtful.Select(found => Doubt(found, OriginOf(found, deck, spec)))]);
    }

    // The deck is not on the disk yet, so its line is looked for in the template, or else shown.
    private static Origin OriginOf(DeckFault found, Deck deck, DeckSpec spec)
    {
        var place = found.Fault.Place;
        var file = deck.Files.Find(f => f.Path == place.Source);
        var line = file?.Lines().ElementAtOrDefault(place.Line - 1);
        var inTemplate = spec.Template?.Files.SelectMany(own => PlacesOf(line, own));
        if (inTemplate?.Take(2).ToList() is [var only])
            return new(only, Quote: null);
        var quote = line?.Trim();
        return new(spec.DeckPlace, quote?[..Math.Min(LongestQuote, quote.Length)]);
    }

    private static IEnumerable<Place> PlacesOf(string? line, TextFile file) =>
        file.Lines().Index().Where(l => l.Item == line).Select(l => new Place(file.Path, l.Index + 1));

    private static InputFault Refusal(DeckFault found, Origin origin)
    {
        var quoted = origin.Quote is null ? "" : $" The line is `{origin.Quote}`.";
        return new(origin.Place, found.Fault.Problem + quoted, found.Fault.Mend);
    }

    private static Notice Doubt(DeckFault found, Origin origin)
    {
        var doubt = origin.Quote is null
            ? new Notice("deck-doubt", origin.Place, found.Problem, found.Mend)
            : new Notice("deck-doubt-quoting-line", origin.Place, found.Problem, origin.Quote, found.Mend);
        return doubt.At(origin.Place);
    }

    /// <summary>Where the user is to look for a fault, and the deck's line if that place does not show it.</summary>
    private sealed record Origin(Place Place, string? Quote);
}
