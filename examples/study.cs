#:project ../src/Studies/MarkovianRobots.Studies.csproj
// Motif 1 on the ramp c = x: prints its reduction, compares the three methods, and saves a report in out/study.
// Run with: dotnet run examples/study.cs
// Outside a clone, the first line is "#:package MarkovianRobots@*". No property is needed for full speed.
// Expect: the robots gather at high c and agree with the master equation; at this speed the reduction holds.
using MarkovianRobots;
using static MarkovianRobots.Symbols;

var motif = Motif.Empty.Transition("1", "2", rate: 9 * c + 1).Transition("2", "1", rate: 5, Turn.Reverse);
var robot = new Robot(motif, speed: 0.05);
var ramp = Arena.Line(length: 1, field: x);
var study = new Study(robot, ramp);

Console.WriteLine(study.Reduce());
var validation = study.Validate();
Console.WriteLine(validation);
validation.Report().Save("out/study");
