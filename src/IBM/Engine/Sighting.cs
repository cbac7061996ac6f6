namespace MarkovianRobots;

/// <summary>Receives one sample of one robot.</summary>
/// <param name="position">Where it is, in the field's frame.</param>
/// <param name="sighting">The rest of the sample.</param>
internal delegate void Observer(ReadOnlySpan<double> position, Sighting sighting);

/// <summary>What is seen of a robot, beside its position.</summary>
/// <param name="Group">Its group within its crowd.</param>
/// <param name="State">Its state.</param>
/// <param name="Time">Its time.</param>
/// <param name="Weight">The sample's weight in a time average, up to a factor that all samples share.</param>
internal readonly record struct Sighting(int Group, int State, double Time, double Weight);
