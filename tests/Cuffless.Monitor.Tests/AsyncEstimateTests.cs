namespace Cuffless.Monitor.Tests;

public class AsyncEstimateTests
{
    private static readonly string Sample = Paths.InRepository("samples/exercise.csv");

    [Theory]
    [InlineData(1, 7)]
    [InlineData(2, 300)]
    [InlineData(3, 5000)]
    public async Task Blocks_of_random_size_give_the_estimates_of_the_file(int seed, int largest)
    {
        var estimator = new Estimator(Model.Bundled) { Cuffs = [new(TimeSpan.Zero, new BloodPressure(128, 82))] };
        using var recording = Recording.Open(Sample);
        var expected = estimator.Estimate(recording).Select(estimate => estimate.ToString()).ToList();

        var blocks = Blocks(new Random(seed), largest).ToAsyncEnumerable();
        var stop = TestContext.Current.CancellationToken;
        var actual = await estimator.Start(125, 125).EstimateAsync(blocks, stop).ToListAsync(stop);

        Assert.Equal(18, expected.Count);
        Assert.Equal(expected, actual.Select(estimate => estimate.ToString()));
    }

    [Fact]
    public async Task Cancelling_stops_the_estimates()
    {
        using var stop = new CancellationTokenSource();
        var blocks = Blocks(new Random(1), 100).ToAsyncEnumerable();
        var count = 0;
        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
        {
            await foreach (var _ in new Estimator(Model.Bundled).Start(125, 125).EstimateAsync(blocks, stop.Token))
            {
                count++;
                await stop.CancelAsync();
            }
        });
        Assert.Equal(1, count);
    }

    private static IEnumerable<SampleBlock> Blocks(Random random, int largest)
    {
        var rows = ToolRun.ParseCsv(File.ReadAllText(Sample));
        double[] ecg = [.. rows.Select(row => row.Number("ecg"))], ppg = [.. rows.Select(row => row.Number("ppg"))];
        for (int e = 0, p = 0; e < ecg.Length || p < ppg.Length;)
        {
            var (ecgCount, ppgCount) = (Take(e), Take(p));
            yield return new SampleBlock(ecg.AsMemory(e, ecgCount), ppg.AsMemory(p, ppgCount));
            (e, p) = (e + ecgCount, p + ppgCount);
        }

        int Take(int done) => Math.Min(random.Next(largest + 1), ecg.Length - done);
    }
}
