namespace MarkovianRobots;

/// <summary>How tightly a piece of a formula holds together, from the loosest to the tightest.</summary>
internal enum Binding
{
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}
