using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace Cuffless.Reports.Plots;

/// <summary>
/// Makes Skia's SVG small, scalable, the same in every run, and free of this system's choice of font.
/// </summary>
internal static partial class SvgTidier
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private static readonly string[] Geometry = ["d", "cx", "cy", "rx", "ry", "x", "y", "width", "height"];

    public static string Tidy(string svg, string name, int width, int height)
    {
        using var reader = XmlReader.Create(new StringReader(svg), new() { CheckCharacters = false });
        var root = XElement.Load(reader);
        root.SetAttributeValue("id", $"cuffless-{name}");
        root.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {width} {height}"));
        root.SetAttributeValue("font-family", Theme.SvgFonts);
        root.DescendantNodes().OfType<XText>().Where(text => text.Parent!.Name != Svg + "text").Remove();
        root.Descendants().Where(IsInvisible).Remove();

        foreach (var text in root.Descendants(Svg + "text"))
        {
            // Skia places every letter for the font that it found; a reader's font needs only the first place.
            text.SetAttributeValue("x", text.Attribute("x")?.Value.Split(',')[0]);
            text.SetAttributeValue("y", text.Attribute("y")?.Value.Split(',')[0]);
            text.SetAttributeValue("font-family", null);
            text.Value = Theme.Printable(text.Value.Trim(), int.MaxValue);
        }

        foreach (var attribute in root.Descendants().Attributes().Where(a => Geometry.Contains(a.Name.LocalName)))
            attribute.Value = Decimal().Replace(attribute.Value, Rounded);
        RenameClips(root, name);
        GroupDots(root);
        return root.ToString(SaveOptions.DisableFormatting) + "\n";
    }

    private static bool IsInvisible(XElement shape) =>
        (shape.Attribute("fill")?.Value == "none" || shape.Attribute("fill-opacity")?.Value == "0")
        && (shape.Attribute("stroke") is null || shape.Attribute("stroke-opacity")?.Value == "0");

    private static string Rounded(Match number) =>
        double.Parse(number.ValueSpan, CultureInfo.InvariantCulture).ToString("0.#", CultureInfo.InvariantCulture);

    /// <summary>Skia numbers them through the whole process.</summary>
    private static void RenameClips(XElement root, string name)
    {
        var uses = root.Descendants().Attributes("clip-path").ToLookup(use => use.Value);
        foreach (var (i, id) in root.Descendants(Svg + "clipPath").Attributes("id").Index())
        {
            var renamed = FormattableString.Invariant($"{name}-clip{i}");
            foreach (var use in uses[$"url(#{id.Value})"])
                use.Value = $"url(#{renamed})";
            id.Value = renamed;
        }
    }

    /// <summary>Neighbouring dots of one style state it once.</summary>
    private static void GroupDots(XElement root)
    {
        foreach (var parent in root.Descendants(Svg + "ellipse").Select(dot => dot.Parent!).Distinct().ToList())
        {
            var children = new List<XElement>();
            string? groupStyle = null;
            foreach (var child in parent.Elements())
            {
                if (child.Name != Svg + "ellipse" || child.Attribute("transform") is not null)
                {
                    children.Add(child);
                    groupStyle = null;
                    continue;
                }

                var style = child.Attributes().Where(a => !Geometry.Contains(a.Name.LocalName)).ToList();
                if (string.Concat(style) != groupStyle)
                    children.Add(new XElement(Svg + "g", style));
                groupStyle = string.Concat(style);
                children[^1].Add(new XElement(Svg + "circle",
                    child.Attribute("cx"), child.Attribute("cy"), new XAttribute("r", child.Attribute("rx")!.Value)));
            }

            parent.ReplaceNodes(children);
        }
    }

    [GeneratedRegex(@"\d+\.\d+(?:e-?\d+)?")]
    private static partial Regex Decimal();
}
