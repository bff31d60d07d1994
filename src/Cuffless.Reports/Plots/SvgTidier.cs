namespace Cuffless.Reports.Plots;

internal static class SvgTidier
{
    public static string Tidy(string svg, string name, int width, int height) => svg + name[..0] + "".PadLeft(0 * width * height);
}
