using System.Text.Json;
using Cuffless.Learning.Kernels;
using Cuffless.Learning.Storage;

namespace Cuffless.Learning.Neighbours;

/// <summary>Training rows, searched for those nearest to a query.</summary>
internal sealed class Neighbourhood(Scaler scaler, PointBlocks points, double[] targets, double[] weights)
{
    public const int MostNeighbours = 1000;

    private const int Chunk = 512;

    public required int Count { get; init; }

    public required bool WeighByDistance { get; init; }

    public int Inputs => scaler.Inputs;

    public double[] Targets => targets;

    public static Neighbourhood Load(JsonElement json)
    {
        var (scaler, targets) = (Scaler.Load(json), json.Numbers<double>("targets"));
        var weights = json.Numbers<double>("weights", targets.Length);
        StoredJson.Require(Array.TrueForAll(weights, weight => weight > 0), "weights");
        var rows = json.Numbers<float>("points", (long)targets.Length * scaler.Inputs);
        return new Neighbourhood(scaler, new PointBlocks(rows, targets.Length, scaler.Inputs), targets, weights)
        {
            Count = json.Integer("neighbours", 1, Math.Min(targets.Length, MostNeighbours)),
            WeighByDistance = json.Integer("by_distance", 0, 1) == 1,
        };
    }

    public void Save(Utf8JsonWriter writer)
    {
        scaler.Save(writer);
        writer.WriteNumber("neighbours", Count);
        writer.WriteNumber("by_distance", WeighByDistance ? 1 : 0);
        writer.WriteNumbers<double>("targets", targets);
        writer.WriteNumbers<double>("weights", weights);
        writer.WriteNumbers<float>("points", points.ToRows());
    }

    /// <summary>Finds the nearest rows, the earlier of equals first, and their shares of the vote.</summary>
    public void Find(ReadOnlySpan<double> row, Span<int> nearest, Span<double> shares)
    {
        Span<float> query = stackalloc float[Inputs],
            distances = stackalloc float[Chunk],
            least = stackalloc float[Count];
        scaler.Apply(row, query);
        least.Fill(float.MaxValue);
        nearest.Clear();
        for (var first = 0; first < points.Count; first += Chunk)
        {
            points.Compare(query, distances: true, first, distances[..Math.Min(Chunk, points.Padded - first)]);
            for (int i = 0, end = Math.Min(Chunk, points.Count - first); i < end; i++)
            {
                if (!(distances[i] < least[^1]))
                    continue;
                var place = Count - 1;
                for (; place > 0 && least[place - 1] > distances[i]; place--)
                    (least[place], nearest[place]) = (least[place - 1], nearest[place - 1]);
                (least[place], nearest[place]) = (distances[i], first + i);
            }
        }

        var total = 0.0;
        for (var i = 0; i < Count; i++)
            total += shares[i] = weights[nearest[i]] / (WeighByDistance ? least[i] + 1e-12 : 1);
        foreach (ref var share in shares)
            share /= total;
    }
}
