namespace MarkovianRobots;

/// <summary>The style sheet of a report. It is scoped to one class, so that it can stand inside a notebook.</summary>
internal static class PageStyle
{
    /// <summary>
    /// The classes of the element that holds a report. The last two keep MathJax away from users' text.
    /// </summary>
    public const string Classes = "robots tex2jax_ignore mathjax_ignore";

    public const string Sheet = $"{Body}\n{Prose}\n{Boxes}\n{Tables}\n{CodeAndFormulas}\n{Matrices}{Notes}";

    private const string Body =
        ".robots{font:15px/1.5 Helvetica,Arial,sans-serif;color:#222;background:#fff;"
        + "max-width:880px;margin:0 auto;padding:8px 16px;overflow-wrap:anywhere;text-align:left}";

    private const string Prose =
        ".robots h1{font-size:22px;margin:.6em 0}"
        + ".robots h2{font-size:17px;margin:1.4em 0 .4em;border-bottom:1px solid #ddd}"
        + ".robots p{margin:.5em 0}";

    private const string Boxes =
        ".robots .box{border-left:5px solid #0072B2;background:#f2f7fb;padding:4px 14px;margin:10px 0}"
        + ".robots .bad{border-color:#D55E00;background:#fdf3ec}";

    private const string Tables =
        ".robots table{border-collapse:collapse;font-size:13px;margin:8px 0;table-layout:auto}"
        + ".robots td,.robots th{padding:3px 6px;border-bottom:1px solid #e3e3e3;text-align:left;overflow-wrap:normal}"
        + ".robots td span{white-space:nowrap}";

    private const string CodeAndFormulas =
        ".robots pre{font-size:12px;background:#f6f6f6;padding:8px;white-space:pre-wrap}"
        + ".robots .formula,.robots .wide{overflow-x:auto;padding:6px 0}"
        + ".robots math{font-size:17px;margin:5px 0}";

    // A matrix gets borders: brackets stretch only with a mathematics font.
    private const string Matrices = ".robots .matrix{border:solid #222;border-width:0 1.5px;border-radius:9px}";

    private const string Notes = ".robots .note{color:#666;font-size:13px}";
}
