using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Cuffless.Reports.Studies;

/// <summary>
/// Markup, written as an interpolated string. Whatever fills a hole is escaped unless it is markup itself, so a
/// user's text cannot become part of the page by oversight.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder _text = new(literalLength + (8 * formattedCount));

    public static Html Empty => new(0, 0);

    public static Html Of(Html markup) => markup;

    /// <summary>Only for markup that this program made: the style sheet and the plots.</summary>
    public static Html Trusted(string markup)
    {
        var html = Empty;
        html.AppendLiteral(markup);
        return html;
    }

    public static Html Each<T>(IEnumerable<T> items, Func<T, Html> markup) =>
        Trusted(string.Join('\n', items.Select(markup)));

    public void AppendLiteral(string markup) => _text.Append(markup);

    public void AppendFormatted(Html markup) => _text.Append(markup._text);

    public void AppendFormatted(string? text) => _text.Append(WebUtility.HtmlEncode(text));

    public void AppendFormatted(int count) => _text.Append(count.ToString("N0", CultureInfo.InvariantCulture));

    public override string ToString() => _text.ToString();
}
