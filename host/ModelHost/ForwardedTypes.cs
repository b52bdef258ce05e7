using System.Runtime.CompilerServices;
using ModelHost;

#pragma warning disable RS0041 // The compiler writes the Equals of a record struct with no nullability.

// Compiled programs look for these public types in this assembly.
[assembly: TypeForwardedTo(typeof(InputError))]
[assembly: TypeForwardedTo(typeof(InputException))]
[assembly: TypeForwardedTo(typeof(Place))]
