using FePlugin.Benchmarks;

// The measurements that must be made inside the process. scripts/benchmark.py calls these, and makes the rest itself.
switch (args)
{
    case ["fields", var study]:
        FieldSpeed.Measure(study);
        return 0;
    case ["surfaces", var study]:
        SurfaceSpeed.Measure(study);
        return 0;
    case ["published", .. var overrides]:
        PublishedFactors.Print(overrides);
        return 0;
    case ["stopping"]:
        return StoppingAccuracy.Measure() ? 0 : 1;
    default:
        Console.Error.WriteLine("Usage: FePlugin.Benchmarks fields STUDY | surfaces STUDY | stopping | published [KEY=VALUE]...");
        return 2;
}
