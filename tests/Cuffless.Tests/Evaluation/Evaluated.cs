using System.Text.Json.Nodes;

namespace Cuffless.Tests.Evaluation;

/// <summary>A run of <c>evaluate</c> and the files that it wrote.</summary>
internal sealed record Evaluated(ToolRun Run, string Folder)
{
    public JsonArray Summaries => JsonNode.Parse(Read("summary.json"))!.AsArray();

    public JsonNode Summary => Assert.Single(Summaries)!;

    public List<CsvRow> Rows => ToolRun.ParseCsv(Read("estimates.csv"));

    public string Page => Read("report.html");

    /// <summary>A number of the only method's summary, by a path such as <c>sbp.mae</c>.</summary>
    public double this[string path] => (double)path.Split('.').Aggregate(Summary, (node, name) => node[name]!);

    public static Evaluated Of(Scratch scratch, params string[] arguments)
    {
        var folder = scratch[Path.GetRandomFileName()];
        return new(ToolRun.Of(["evaluate", .. arguments, "--output", folder]), folder);
    }

    public static Evaluated Tables(
        Scratch scratch, string estimates, string reference, params string[] arguments) => Of(
        scratch,
        ["--estimates", scratch.Write("device.csv", estimates), "--reference", scratch.Write("cuff.csv", reference),
            .. arguments]);

    public string Read(string name)
    {
        Run.Succeeded();
        return File.ReadAllText(Path.Combine(Folder, name));
    }

    public int LeftOut(string phrase) => (int)Assert.Single(
        Summaries[0]!["left_out"]!.AsArray(), item => ((string)item!["reason"]!).Contains(phrase))!["count"]!;
}
