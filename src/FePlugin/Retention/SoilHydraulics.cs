namespace FePlugin.Retention;

/// <summary>A soil as seepage sees it, apart from its permeability.</summary>
/// <param name="Retention">Its curve.</param>
/// <param name="Compressibility">mv in 1/kPa: the storage of saturated soil.</param>
/// <param name="AcrossOverAlong">Permeability across the bedding over that along it.</param>
/// <param name="Bedding">The bedding's angle, in degrees anticlockwise from +x.</param>
internal sealed record SoilHydraulics(
    RetentionCurve Retention,
    double Compressibility = 1e-5,
    double AcrossOverAlong = 1,
    double Bedding = 0
);
