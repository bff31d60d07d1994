using System;
using Cuffless;

using var recording = Recording.Open(args[0]);
var estimator = new Estimator(Model.Bundled) { Cuffs = [new CuffReading(TimeSpan.Zero, new BloodPressure(128, 82))] };
foreach (var estimate in estimator.Estimate(recording))
    Console.WriteLine($"{estimate.Pressure?.Systolic:F1}");
