#:project ../src/Studies/MarkovianRobots.Studies.csproj
// Writes tracks.csv: simulated swimmers that run, reverse and flick, as trackpy would export them. Positions are in
// pixels of 0.65 µm, frames are 0.1 s apart, and one detection in twenty is lost. docs/fit.md fits them.
using MarkovianRobots;
using static MarkovianRobots.Symbols;

const double Pixel = 0.65;
const double FrameTime = 0.1;
const double Noise = 0.3;
const double LostShare = 0.05;
const int MostFrames = 120;

var motif = Catalogue.RunReverseFlick(forwardRate: 1.5 * Exp(c - 0.5), backwardRate: 3, flickDegrees: 80);
var study = new Study(new Robot(motif, speed: 30, rotationalDiffusivity: 0.08), Arena.Plane(1000, 1000, x / 1000));
var times = Enumerable.Range(0, MostFrames).Select(frame => frame * FrameTime);
var tracks = Simulation.Tracks(study, times, new() { Robots = 400 });

var random = new Random(1);
double Gaussian() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

List<string> rows = ["y,x,frame,particle"];
foreach (var track in tracks)
{
    double Seen(Axis axis, int frame) => (track.Coordinates(axis)[frame] + Noise * Gaussian()) / Pixel;
    var frames = Enumerable.Range(0, random.Next(10, MostFrames)).Where(_ => random.NextDouble() > LostShare);
    foreach (int frame in frames)
        rows.Add(
            FormattableString.Invariant($"{Seen(Axis.Y, frame):F3},{Seen(Axis.X, frame):F3},{frame},{track.Name}")
        );
}
File.WriteAllLines("tracks.csv", rows);
