namespace Cuffless.Tests.Support;

internal static class Paths
{
    public static string Repository { get; } = FindRepository();

    public static string InRepository(string relative) => Path.Combine(Repository, relative);

    /// <summary>A path in the real data. The test is skipped where the data is absent.</summary>
    public static string Data(string relative)
    {
        var data = Environment.GetEnvironmentVariable("CUFFLESS_DATA") ?? InRepository("../shared/data");
        Assert.SkipUnless(Directory.Exists(data), "Needs the real recordings in ../shared/data or CUFFLESS_DATA.");
        return Path.GetFullPath(Path.Combine(data, relative));
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder!.FullName, "Cuffless.slnx")))
            folder = folder.Parent;
        return folder.FullName;
    }
}
