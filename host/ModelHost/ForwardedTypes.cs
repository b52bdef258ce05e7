using System.Runtime.CompilerServices;
using ModelHost;

// Compiled programs look for these public types in this assembly.
[assembly: TypeForwardedTo(typeof(InputError))]
[assembly: TypeForwardedTo(typeof(InputException))]
[assembly: TypeForwardedTo(typeof(Place))]
