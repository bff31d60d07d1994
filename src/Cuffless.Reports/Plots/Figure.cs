using System.Text;
using Cuffless.Formats;
using ScottPlot;
using SkiaSharp;

namespace Cuffless.Reports.Plots;

/// <summary>One picture: plots stacked from the top, each with its height in pixels.</summary>
internal sealed class Figure(int width) : IDisposable
{
    /// <summary>PNG pixels to one of the layout's, so that it stays sharp on dense screens and on paper.</summary>
    private const float PngScale = 1.5f;

    private readonly List<(Plot Plot, int Height)> _panels = [];

    private int Height => _panels.Sum(panel => panel.Height);

    /// <summary>Whether a name ends in .png or .svg.</summary>
    public static bool IsKnown(string path) => Path.GetExtension(path).ToLowerInvariant() is ".png" or ".svg";

    public Plot Add(int height, string xLabel, string yLabel)
    {
        var plot = Theme.NewPlot(xLabel, yLabel);
        _panels.Add((plot, height));
        return plot;
    }

    public void Save(string path)
    {
        if (!IsKnown(path))
            throw InputException.In(path, "plots are not drawn in this format", "End the name in .png or .svg");
        if (path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
        {
            AtomicFile.WriteText(path, ToSvg("plot"));
            return;
        }

        using var surface = SKSurface.Create(new SKImageInfo((int)(width * PngScale), (int)(Height * PngScale)));
        surface.Canvas.Clear(SKColors.White);
        surface.Canvas.Scale(PngScale);
        Draw(surface.Canvas);
        using var image = surface.Snapshot();
        using var png = image.Encode(SKEncodedImageFormat.Png, 100);
        AtomicFile.Write(path, png.SaveTo);
    }

    /// <summary>An <c>svg</c> element whose ids all start with the name, so that several can share a page.</summary>
    public string ToSvg(string name)
    {
        using var stream = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(new SKRect(0, 0, width, Height), stream))
            Draw(canvas);
        return SvgTidier.Tidy(Encoding.UTF8.GetString(stream.ToArray()), name, width, Height);
    }

    public void Dispose() => _panels.ForEach(panel => panel.Plot.Dispose());

    private void Draw(SKCanvas canvas)
    {
        var top = 0;
        foreach (var (plot, height) in _panels)
        {
            var saved = canvas.Save();
            canvas.Translate(0, top);
            plot.Render(canvas, width, height);
            canvas.RestoreToCount(saved);
            top += height;
        }
    }
}
