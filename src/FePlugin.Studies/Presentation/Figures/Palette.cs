namespace FePlugin.Studies.Presentation.Figures;

/// <summary>
/// The colours of all figures. Those that carry meaning stay apart for the colour-blind, and in grey print.
/// </summary>
internal static class Palette
{
    public const string Ink = "#1f2933",
        Faint = "#9aa5b1",
        Stable = "#e9ecef",
        Ground = "#f6f7f8";
    public const string Safe = "#0072b2",
        Failed = "#d55e00",
        Sliding = "#f2b27a",
        Water = "#1c86d6",
        Accent = "#009e73",
        Shallow = "#e69f00",
        Pale = "#7fb8d8";

    private static readonly string[] Soils =
    [
        "#e3cfa8",
        "#b9cfa4",
        "#d6ab98",
        "#b4c3d6",
        "#e8dd94",
        "#c6b3d1",
        "#a6cfc8",
        "#cfc4ba",
    ];

    // From dark blue through green to yellow, rising evenly in lightness.
    private static readonly (int R, int G, int B)[] Ramp =
    [
        (68, 1, 84),
        (59, 82, 139),
        (33, 145, 140),
        (94, 201, 98),
        (253, 231, 37),
    ];
    private static readonly string[] Series =
    [
        "#0072b2",
        "#d55e00",
        "#009e73",
        "#cc79a7",
        "#e69f00",
        "#56b4e9",
        "#555555",
    ];

    public static string Soil(int index) => Soils[index % Soils.Length];

    public static string Line(int index) => Series[index % Series.Length];

    /// <summary>The colour of a value from 0 to 1.</summary>
    public static string Scale(double fraction)
    {
        var position = Math.Clamp(fraction, 0, 1) * (Ramp.Length - 1);
        var i = Math.Min((int)position, Ramp.Length - 2);
        int Mix(int a, int b) => (int)Math.Round(double.Lerp(a, b, position - i));
        return Invariant(
            $"#{Mix(Ramp[i].R, Ramp[i + 1].R):x2}{Mix(Ramp[i].G, Ramp[i + 1].G):x2}{Mix(Ramp[i].B, Ramp[i + 1].B):x2}"
        );
    }
}
