using FePlugin.Calibration;
using FePlugin.Exchange;
using FePlugin.Exchange.Tables;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Retention;
using FePlugin.Studies.Settings;

namespace FePlugin.Studies.Reading;

/// <summary>Reads how a soil holds and conducts water.</summary>
internal static class RetentionReader
{
    private const string Average = "average";

    private static readonly Allowed Content = new(
        v => v is >= 0 and < 1,
        "a volumetric water content, from 0 to below 1"
    );

    public static (SoilHydraulics? Hydraulics, UncertainRetention? Uncertain) Read(Keys soil, StudyFiles files)
    {
        var compressibility = soil.Number("compressibility", Quantity.Compressibility, Allowed.Between(0, 0.1), 1e-5);
        var (ratio, bedding) = (
            soil.Number("kv_over_kh", Quantity.Fraction, Allowed.Between(1e-6, 1e6), 1),
            soil.Number("bedding_angle", Quantity.Angle, Allowed.Between(-360, 360), 0)
        );
        if (!soil.Has("retention"))
            return default;

        if (soil["retention"] is TextSetting path)
        {
            soil.Fault(
                "retention",
                "a path alone is not enough.",
                $"Write retention = {{ file = {path}, theta_s = 0.4 }}, with the soil's porosity as `theta_s`."
            );
            return default;
        }

        var keys = soil.Table("retention");
        var uncertain = keys.Has("file") ? Calibrated(keys, files) : null;
        return (
            (keys.Has("file") ? uncertain?.Central : Curve(keys, files)) is { } curve
                ? new(curve, compressibility, ratio, bedding)
                : null,
            uncertain
        );
    }

    private static UncertainRetention? Calibrated(Keys keys, StudyFiles files)
    {
        keys.Refuse(
            "the curve comes from `file`.",
            "Remove one or the other.",
            "a",
            "n",
            "m",
            "points",
            "conductivity"
        );
        var chosen =
            keys.Choice("model", [Average, .. RetentionModel.All.Select(m => m.Key), FredlundXing.Name], Average)
                is var name
            && name == FredlundXing.Name
                ? "fx"
                : name;
        var (saturated, residual) = (
            keys.Number("theta_s", Quantity.Fraction, Content with { Holds = v => v is > 0 and < 1 }),
            keys.Number("theta_r", Quantity.Fraction, Content)
        );
        if (keys.Text("file") is not { } written)
            return null;
        var isFolder = !keys.NamesFile("file");
        var file = CalibrationFile.Read(
            files.Read(
                files.Locate(isFolder ? $"{written.TrimEnd('/', '\\')}/{CalibrationFile.Name}" : written),
                keys.PlaceOf("file")
            )
        );
        if (!file.GivesContents)
            keys.Require(
                "The calibration does not give the soil's porosity. Write retention = { file = \"..\", theta_s = 0.4 }.",
                "theta_s"
            );
        IReadOnlyList<CalibratedModel> models =
            chosen == Average ? file.Models : [file.Models.First(m => m.Model.Key == chosen) with { Probability = 1 }];
        if (residual >= (saturated ?? models.Min(m => m.Values(RetentionModel.Saturated)[0])))
            keys.Fault(
                "theta_r",
                "it is not below `theta_s`.",
                "Give the residual water content, which is the smaller."
            );
        return new(models, saturated, residual);
    }

    private static RetentionCurve? Curve(Keys keys, StudyFiles files)
    {
        string[] models =
        [
            FredlundXing.Name,
            "fx",
            VanGenuchten.Mualem,
            VanGenuchten.Burdine,
            VanGenuchten.Free,
            "van-genuchten",
            TabulatedCurve.Name,
        ];
        if (!keys.Has("points"))
            keys.Require($"Give {FredlundXing.Name}, vgm, vgb, vg or table.", "model");
        var model = keys.Choice("model", models, keys.Has("points") ? TabulatedCurve.Name : null);
        var (saturated, residual) = (
            keys.Number("theta_s", Quantity.Fraction, Content),
            keys.Number("theta_r", Quantity.Fraction, Content, 0)
        );
        var curve =
            model == TabulatedCurve.Name
                ? Tabulated(keys, files, saturated, residual)
                : Formula(keys, model, saturated, residual);
        if (curve is not null && curve.Residual >= curve.Saturated)
            keys.Fault(
                "theta_r",
                "it is not below `theta_s`.",
                "Give the residual water content, which is the smaller."
            );
        if (Falling(keys, "conductivity", files, Allowed.Positive) is not { } table)
            return curve;
        return curve is null
            ? null
            : curve with
            {
                ConductivityTable = Array.ConvertAll(table, p => p with { Y = p.Y / table[0].Y }),
            };
    }

    private static RetentionCurve? Formula(Keys keys, string? model, double? saturated, double residual)
    {
        model = model switch
        {
            "fx" => FredlundXing.Name,
            "van-genuchten" => keys.Has("m") ? VanGenuchten.Free : VanGenuchten.Mualem,
            _ => model,
        };
        var least =
            model == VanGenuchten.Mualem ? 1
            : model == VanGenuchten.Burdine ? 2
            : 0;
        keys.Require("Give the suction in kPa at which the soil starts to drain: 9.81/α, if α is in 1/m.", "a");
        keys.Require("Give the steepness of the curve.", "n");
        keys.Require("Give the volumetric water content when saturated.", "theta_s");
        if (least > 0)
            keys.Refuse(
                Invariant($"in the {model} model, m is 1 − {least}/n."),
                "Remove it, or use the model `vg`.",
                "m"
            );
        else if (model is not null)
            keys.Require("Give the shape of the dry end of the curve.", "m");
        var (a, m) = (
            keys.Number("a", Quantity.Stress, Allowed.Between(1e-3, 1e6)),
            keys.Number("m", Quantity.Fraction, Allowed.Between(1e-3, 100))
        );
        var n = keys.Number(
            "n",
            Quantity.Fraction,
            new(v => v > least && v <= 30, Invariant($"a value above {least}, up to 30"))
        );
        return model is null || a is null || n is null || saturated is null || (m is null && least == 0) ? null
            : model == FredlundXing.Name ? new FredlundXing(a.Value, n.Value, m!.Value, saturated.Value, residual)
            : VanGenuchten.Of(model, a.Value, n.Value, m ?? 0, saturated.Value, residual);
    }

    private static TabulatedCurve? Tabulated(Keys keys, StudyFiles files, double? saturated, double residual)
    {
        keys.Require("Give [[suction, water content], ..], or the path of a table.", "points");
        if (Falling(keys, "points", files, Content) is not { } points)
            return null;
        if (saturated < points[0].Y || residual > points[^1].Y)
            keys.Fault("points", "they do not lie between `theta_r` and `theta_s`.", "Widen those, or leave them out.");
        return new(points, saturated ?? points[0].Y, residual);
    }

    /// <summary>A value against rising suction, which it may not rise with.</summary>
    private static Point[]? Falling(Keys keys, string key, StudyFiles files, Allowed allowed)
    {
        var points = keys.NamesFile(key)
            ? FromTable(files.Table(keys.Text(key)!, keys.PlaceOf(key)), contents: key == "points")
            : keys.Pairs(key, Quantity.Stress, Quantity.Fraction, "[suction, value]");
        if (points is null)
            return null;
        points = [.. points.OrderBy(p => p.X)];
        var bad = Enumerable
            .Range(0, points.Length)
            .FirstOrDefault(
                i =>
                    points[i].X < 0
                    || !allowed.Holds(points[i].Y)
                    || (i > 0 && (points[i].X == points[i - 1].X || points[i].Y > points[i - 1].Y)),
                -1
            );
        if (bad >= 0)
            keys.Fault(
                key,
                Invariant($"the point ({points[bad].X:G6}, {points[bad].Y:G6}) is out of place."),
                $"Give different suctions of 0 or more, each with {allowed.Words} that does not rise with suction."
            );
        return bad < 0 ? points : null;
    }

    /// <summary>Volumetric water contents, or else conductivities. One table may hold both.</summary>
    private static Point[] FromTable(Table table, bool contents)
    {
        var numeric = table.Headings.Count == 0 ? [0, 1] : table.Measured();
        var suction = RetentionColumns.Suctions(table, numeric).FirstOrDefault();
        var others = numeric
            .Where(c => c != suction)
            .Select(c =>
                (
                    Column: c,
                    Measure: RetentionColumns.MeasureOf(table, c),
                    Conducts: RetentionColumns.IsConductivity(table, c)
                )
            )
            .ToList();
        var named = others.FindAll(c => contents ? c.Measure == RetentionData.Volumetric : c.Conducts);
        named = named.FindAll(c => table.KeyOf(c.Column) is "theta" or "θ" or "k") is [_] exact ? exact : named;

        // A column of no known name is taken only if nothing else could have been meant.
        var unnamed = others.FindAll(c => !contents || !c.Conducts) is [{ Measure: null }] alone ? alone : [];
        if ((named.Count > 0 ? named : unnamed) is not [var (column, _, _)])
        {
            throw new InputException(
                table.HeaderPlace,
                $"It is not clear which column holds the {(contents ? "volumetric water content" : "conductivity")}.",
                contents
                    ? "Head one column `theta`. A degree of saturation must be multiplied by the porosity."
                    : "Head one column `k`."
            );
        }

        List<int> rows = [.. Enumerable.Range(0, table.Rows).Where(row => !table.IsBlank(row, column))];
        var (toKilopascals, scale) = (
            RetentionColumns.SuctionUnit(table, suction, rows, notes: []),
            table.UnitOf(column) == "%" ? 0.01 : 1
        );
        return
        [
            .. rows.Select(row => new Point(
                toKilopascals(table.Number(row, suction)) + 0,
                scale * table.Number(row, column)
            )),
        ];
    }
}
