using System.CommandLine;

namespace MarkovianRobots;

/// <summary>
/// Every flag. Values are read as text and parsed by <see cref="Call"/>, so that no locale and no library words an
/// error.
/// </summary>
internal sealed class Flags
{
    public Argument<string> Study { get; } = new("STUDY") { Description = "The study file (TOML)." };

    public Argument<string[]> Tracks { get; } =
        new("TRACKS")
        {
            Description = "A file of tracks (a text table, .xlsx, or TrackMate's XML), or several as replicates.",
            Arity = ArgumentArity.OneOrMore,
        };

    public Option<bool> Json { get; } = new("--json") { Description = "Print one JSON object instead of the summary." };

    public Option<string> Out { get; } =
        One("--out", "DIR", "Write report.html, figures, tables and result.json there.");

    public Option<string[]> Set { get; } = Many("--set", "NAME=VALUE", "Give a parameter another value.");

    public Option<string> Method { get; } =
        One(
            "--method",
            "METHOD",
            "master, fokker-planck, or ibm (also: robots). "
                + "Default: master; for exit, one that serves; for design, fokker-planck."
        );

    public Option<string> Times { get; } =
        One(
            "--times",
            "T,T,...",
            "Solve in time, from the start, and report at these times. FROM:TO:COUNT is a range."
        );

    public Option<string[]> At { get; } =
        Many(
            "--at",
            "[FIELD=]C,C,...",
            "Give numbers at these values of the field. FROM:TO:COUNT is a range. Name each of several fields."
        );

    public Option<string> MotionFrameTime { get; } =
        One(
            "--frame-time",
            "T",
            "At each value of --at, give the curves of free motion as a camera with this frame time sees it."
        );

    public Option<string> Bins { get; } =
        One("--bins", "N[,N[,N]]", "Report means over equal bins. The solver picks its own grid.");

    public Option<string> Tolerance { get; } =
        One(
            "--tolerance",
            "E",
            "Bound on the L1 error, or for exits on the relative error. Default 1e-6 in 1D, 1e-4 in 2D and 3D; "
                + "there 1e-3 for the master equation's exits and point starts; for design, 1e-5 and 1e-3."
        );

    public Option<string> Cells { get; } = One("--cells", "N[,N[,N]]", "Fix a solver's grid.");

    public Option<string> Effort { get; } =
        One("--effort", "X", "Scale the work after which a solver gives up. Default 1.");

    public Option<string> Memory { get; } =
        One("--memory", "GB", "The most memory for all solves that run at once. Default: half of the machine's.");

    public Option<string> Scheme { get; } =
        One(
            "--scheme",
            "NAME",
            "The paper's own methods: central-euler for the master equation, fixed-step for robots."
        );

    public Option<string> TimeStep { get; } = One("--time-step", "DT", "The step of such a scheme.");

    public Option<string> Robots { get; } = One("--robots", "N", "The number of simulated robots.");

    public Option<string> Duration { get; } =
        One("--duration", "T", "The time over which a stationary simulation counts, after the burn-in.");

    public Option<string> BurnIn { get; } =
        One("--burn-in", "T", "The time before it counts. Default: ten relaxation times.");

    public Option<string> Seed { get; } =
        One("--seed", "S", "The same seed gives the same numbers on any number of threads. Default 1.");

    public Option<string> Threads { get; } = One("--threads", "K", "The most threads to use. Default: every core.");

    public Option<string> FalseAlarm { get; } =
        One("--false-alarm-rate", "P", "The chance of reporting a disagreement where there is none. Default 0.001.");

    public Option<string[]> Vary { get; } =
        Many(
            "--vary",
            "NAME=FROM:TO:COUNT",
            "A parameter and its values. Add :log for equal ratios, or list them as V,V,..."
        );

    public Option<string[]> Bounds { get; } =
        Many("--vary", "NAME=LOW:HIGH", "A parameter to optimise or fit, and its bounds.");

    public Option<string[]> Versus { get; } =
        Many("--versus", "STUDY", "Another study to fit and rank. Each takes the --vary and --set of its parameters.");

    public Option<string> Objective { get; } =
        One(
            "--objective",
            "GOAL",
            "contrast, tracking[=FIELD], mass=LOW:HIGH[,LOW:HIGH...], distance=FORMULA or exit=SIDE."
        );

    public Option<string> Density { get; } =
        One("--density", "FORMULA", "Design a robot with this stationary density, a function of c.");

    public Option<string> Response { get; } =
        One("--response", "FORMULA", "Design a robot with this response function of c.");

    public Option<string> LowRate { get; } =
        One("--low-rate", "K", "The designed robot's lowest turning rate. Default: the study's mean turning rate.");

    public Option<string> Paint { get; } =
        One(
            "--paint",
            "DENSITY",
            "Design the field that gives the study's robot this density: a formula in x, y and z, or a file."
        );

    public Option<string> FieldRange { get; } =
        One("--field-range", "LOW:HIGH", "The values that a designed field may take. Default: those of the study's.");

    public Option<string> Pixels { get; } =
        One("--pixels", "N[,N[,N]]", "The pixels of a designed field. Default: a wanted image's own.");

    public Option<string> States { get; } = One("--states", "N", "The most states, up to 4. Default 3.");

    public Option<string> Transitions { get; } =
        One("--transitions", "N", "The most transitions. Default: no cap, and 6 for four states.");

    public Option<string> Rates { get; } =
        One("--rates", "LOW,HIGH,OTHER", "The sensitive rate's two ends, and every other rate. Default 1,10,5.");

    public Option<string> Lag { get; } =
        One("--lag", "T", "The time over which a step is taken. Default: the shortest that is diffusive.");

    public Option<string> FrameTime { get; } =
        One("--frame-time", "T", "The time between frames, for a table with frame numbers.");

    public Option<string> Scale { get; } =
        One("--scale", "L", "The length of one unit of the table's positions. Default 1.");

    public Option<string> Noise { get; } =
        One(
            "--noise",
            "SIGMA",
            "The localisation error of one coordinate, in the study's units. By default it is estimated."
        );

    public Option<string> Origin { get; } =
        One("--origin", "X[,Y[,Z]]", "The table's coordinates of the arena's corner, before --scale. Default 0.");

    public Option<string> Columns { get; } =
        One(
            "--columns",
            "ROLE=COLUMN,...",
            "The columns of track, time or frame, x, y and z, by name or by number from 1."
        );

    public Option<string> BodyPart { get; } = One("--body-part", "NAME", "The part to follow in a DeepLabCut table.");

    public Option<string> MinLikelihood { get; } =
        One("--min-likelihood", "P", "Leave out DeepLabCut's points with a lower likelihood.");

    public Option<string> Sheet { get; } = One("--sheet", "NAME", "The sheet of an .xlsx workbook that has several.");

    /// <summary>The flags of a question that any method can answer, with the size of a simulation.</summary>
    public Option[] OfQuery => [Times, Bins, Tolerance, Robots, Duration, BurnIn, Seed, Threads];

    /// <summary>The flags that steer a solver.</summary>
    public Option[] OfSolver => [Cells, Effort, Memory, Scheme, TimeStep];

    /// <summary>A flag with one value.</summary>
    private static Option<string> One(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    /// <summary>A flag that may be repeated, with a value each time.</summary>
    private static Option<string[]> Many(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description + " May be repeated." };
}
