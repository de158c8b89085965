namespace FePlugin.Exchange.Text;

internal static class Words
{
    /// <summary>The parts of a line between blanks.</summary>
    public static string[] Of(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
}
