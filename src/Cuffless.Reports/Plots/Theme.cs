using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace Cuffless.Reports.Plots;

/// <summary>The look that all plots share. The colours stay apart for colour-blind readers.</summary>
internal static class Theme
{
    /// <summary>
    /// These share their letters' widths, so an SVG looks the same wherever one of them is installed.
    /// </summary>
    public const string SvgFonts = "Arial, Helvetica, 'Liberation Sans', sans-serif";

    public const float FontSize = 13;

    private static readonly string? Font = FindFont();

    public static Color Ink { get; } = Color.FromHex("#1f2933");

    public static Color Grey { get; } = Color.FromHex("#7b8794");

    public static Color Blue { get; } = Color.FromHex("#0072b2");

    public static Color Orange { get; } = Color.FromHex("#d55e00");

    public static Color Green { get; } = Color.FromHex("#009e73");

    public static IReadOnlyList<Color> Series { get; } =
        [Orange, Green, Ink, Color.FromHex("#cc79a7"), Color.FromHex("#e69f00"), Color.FromHex("#56b4e9")];

    /// <summary>What to tell the user of a system without any font, such as a bare container; otherwise null.</summary>
    public static string? FontWarning => Font is not null ? null
        : "No font is installed, so the plots have no labels. Install one, such as the package fonts-liberation.";

    public static Plot NewPlot(string xLabel, string yLabel)
    {
        if (Font is not null)
            Fonts.Default = Font;
        var plot = new Plot();
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.Axes.Color(Ink);
        plot.Axes.FrameColor(Grey);
        plot.Axes.Top.FrameLineStyle.Width = plot.Axes.Right.FrameLineStyle.Width = 0;
        plot.Grid.MajorLineColor = Color.FromHex("#eceff2");
        Label(plot.Axes.Bottom, xLabel, tickSpacing: 40);
        Label(plot.Axes.Left, yLabel, tickSpacing: 16);
        plot.Axes.Left.Label.OffsetX = -3;
        plot.Axes.Title.Label.FontSize = FontSize + 1;

        plot.Legend.FontSize = FontSize - 1;
        plot.Legend.Orientation = Orientation.Horizontal;
        plot.Legend.TightHorizontalWrapping = true;
        plot.Legend.ShadowColor = plot.Legend.OutlineColor = Colors.Transparent;
        plot.Legend.BackgroundColor = Colors.White.WithAlpha(0.85);
        plot.Legend.Alignment = Alignment.UpperLeft;
        plot.Legend.Margin = plot.Legend.Padding = new PixelPadding(4);
        return plot;
    }

    /// <summary>Names come from users' files, and may be long or hold characters that XML forbids.</summary>
    public static string Printable(string text, int longest) => string.Concat(text.EnumerateRunes().Take(longest)
        .Select(rune => System.Text.Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString()));

    private static void Label(IAxis axis, string text, float tickSpacing)
    {
        axis.Label.Text = text;
        axis.Label.Bold = false;
        axis.Label.FontSize = FontSize;
        axis.TickLabelStyle.FontSize = FontSize - 1;
        axis.MinorTickStyle.Length = 0;
        axis.TickGenerator = new NumericAutomatic
        {
            LabelFormatter = value => (Math.Round(value, 10) + 0.0).ToString("G8", CultureInfo.InvariantCulture),
            MinimumTickSpacing = tickSpacing,
            MinorTickGenerator = new EvenlySpacedMinorTickGenerator(0),
        };
    }

    private static string? FindFont()
    {
        var installed = SKFontManager.Default.FontFamilies.Order(StringComparer.Ordinal).ToList();
        string[] liked = ["Arial", "Helvetica", "Liberation Sans", "Arimo", "DejaVu Sans", "Noto Sans"];
        return liked.Intersect(installed).Concat(installed).FirstOrDefault(family =>
        {
            using var font = new SKFont(SKTypeface.FromFamilyName(family));
            return font.ContainsGlyphs("Error 0.9 (mmHg)");
        });
    }
}
