using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ModelHost.Documents;
using ModelHost.Plugins;
using ModelHost.Plugins.Scripts;

namespace ModelHost.Scaffolding;

/// <summary>Writes a working plugin or study into a folder. It never replaces a file.</summary>
/// <param name="folder">Where to write.</param>
/// <param name="catalog">The plugins that a study in that folder can use already.</param>
internal sealed class Scaffold(string folder, PluginCatalog catalog)
{
    /// <summary>The entry of plugins.json that stands for its own folder.</summary>
    public const string OwnFolder = ".";

    private const string PackageFolder = "packages";

    /// <summary>Writes a starter study or, for the folder's own smoothers, a simulation study.</summary>
    /// <returns>The file's name.</returns>
    public string WriteStudy(string name)
    {
        if (!Regex.IsMatch(name, @"\A\w[\w.-]*\z"))
        {
            throw Refusal($"'{name}' cannot name a study. Use letters, digits and hyphens, with no folder");
        }

        string file = Path.GetExtension(name) is ".yaml" or ".yml" ? name : name + ".yaml";
        string own = string.Concat(catalog.Plugins
            .Where(plugin => plugin is { Kind: PluginKind.Smoother, File.IsBuiltIn: false })
            .Select(plugin => $", {plugin.Name}"));
        RefuseExisting(file);
        string template = Template(own == "" ? "study" : "smoother-study");
        Write(file, template.Replace("{own smoothers}", own, StringComparison.Ordinal));
        return file;
    }

    /// <summary>Writes a plugin, as a lone file or as a project in a folder of its own.</summary>
    /// <param name="kind">The contract to implement.</param>
    /// <param name="name">Its name, as a class or as in a study.</param>
    /// <param name="asProject">Whether to write a project.</param>
    /// <param name="language">The language of a script; null for C#.</param>
    /// <returns>The file or folder, and the name in studies.</returns>
    public (string Path, string Name) WritePlugin(PluginKind kind, string name, bool asProject, string? language = null)
    {
        if (ScriptLanguageNamed(language) is { } script)
        {
            return asProject
                ? throw Refusal($"only a C# plugin can be a project. One in {script.Name} is a lone file")
                : WriteScript(kind, name, script);
        }

        string template = Template(Option.KeyOf(kind.ToString()));
        string type = ClassName(name, template), key = Option.KeyOf(type);
        string path = asProject ? type : type + ".cs";
        RefuseTaken(path, kind, key);
        string source = template
            .Replace("MyPlugin", type, StringComparison.Ordinal)
            .Replace("my-plugin", key, StringComparison.Ordinal);
        if (asProject)
        {
            CopyPackages(Directory.CreateDirectory(Path.Combine(folder, type, PackageFolder)).FullName);
            Write(
                Path.Combine(type, type + ".csproj"),
                Template("project").Replace("{contracts}", Contracts.Version.ToString(3), StringComparison.Ordinal));
        }

        Write(asProject ? Path.Combine(type, type + ".cs") : path, source);
        return (path, key);
    }

    /// <summary>Has the folder's plugins.json search the folder itself, keeping all else that it says.</summary>
    /// <returns>False if the file has comments or the like that rewriting it would lose.</returns>
    public bool TryRegisterFolder()
    {
        string path = Path.Combine(folder, PluginSettings.FileName);
        JsonNode settings = new JsonObject { ["version"] = 1 };
        if (File.Exists(path))
        {
            if (PluginSettings.Read(path).Folders.Any(searched => Path.GetRelativePath(folder, searched) == OwnFolder))
            {
                return true;
            }

            try
            {
                settings = JsonNode.Parse(File.ReadAllText(path))!;
            }
            catch (JsonException)
            {
                return false;
            }
        }

        if (settings is not JsonObject || (settings["folders"] ??= new JsonArray()) is not JsonArray folders)
        {
            return false;
        }

        folders.Add(OwnFolder);
        using FileStream stream = File.Create(path);
        OptionJson.Write(settings, stream);
        return true;
    }

    private static ScriptLanguage? ScriptLanguageNamed(string? name)
    {
        const string CSharp = "csharp";
        static string WordFor(ScriptLanguage language) => language.Name.ToLowerInvariant();
        string word = name?.ToLowerInvariant() ?? CSharp;
        string others = string.Join(" or ", ScriptLanguage.All.Select(WordFor));
        return word == CSharp
            ? null
            : ScriptLanguage.All.FirstOrDefault(language => WordFor(language) == word)
                ?? throw Refusal($"unknown language '{name}'. Write {CSharp}, {others}");
    }

    private static string[] WordsOf(string name, string extension)
    {
        string bare = name.EndsWith(extension, StringComparison.OrdinalIgnoreCase) ? name[..^extension.Length] : name;
        if (!Regex.IsMatch(bare, @"\A[A-Za-z][A-Za-z0-9]*([-_][A-Za-z0-9]+)*\z"))
        {
            throw Refusal($"'{name}' cannot name a plugin. Start with a letter and use letters and digits: MyMethod");
        }

        return bare.Split('-', '_');
    }

    private static string ClassName(string name, string template)
    {
        string type = string.Concat(WordsOf(name, ".cs").Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        string code = Regex.Replace(template, "//.*|\".*?\"", "");
        return Regex.IsMatch(code, $@"\b({type}|{type}Options|{type}Predictor)\b") && type != "MyPlugin"
            ? throw Refusal($"a class named {type} would hide a name that the plugin's code uses. Try My{type}")
            : type;
    }

    // The tool carries the packages that a plugin project references, so that their versions are its own.
    private static void CopyPackages(string destination)
    {
        var carried = new DirectoryInfo(Path.Combine(AppContext.BaseDirectory, PackageFolder));
        foreach (FileInfo package in carried.Exists ? carried.GetFiles("ModelHost.*.nupkg") : [])
        {
            package.CopyTo(Path.Combine(destination, package.Name));
        }
    }

    private static string Template(string name, string extension = ".template")
    {
        using var reader = new StreamReader(typeof(Scaffold).Assembly.GetManifestResourceStream(name + extension)!);
        return reader.ReadToEnd();
    }

    private static InputException Refusal(string message) => new(default(Place), message);

    private (string Path, string Name) WriteScript(PluginKind kind, string name, ScriptLanguage language)
    {
        string word = Option.KeyOf(kind.ToString());
        if (ScriptKind.Named(word) is null)
        {
            throw Refusal($"a script is a {ScriptKind.Words}. A {word} must be in C#");
        }

        string key = string.Join('-', WordsOf(name, language.Extension).Select(Option.KeyOf));
        string path = key + language.Extension;
        RefuseTaken(path, kind, key);
        Write(path, Template(word, language.Extension).Replace("my-plugin", key, StringComparison.Ordinal));
        return (path, key);
    }

    private void RefuseTaken(string path, PluginKind kind, string key)
    {
        RefuseExisting(path);
        if (catalog.Listed(kind, key) is { } taken)
        {
            throw Refusal($"there is a {taken} already, in {taken.File.Path}. Choose another name");
        }
    }

    private void RefuseExisting(string relative)
    {
        if (Path.Exists(Path.Combine(folder, relative)))
        {
            throw new InputException(new Place(relative), "it exists already, and was left alone. Choose another name");
        }
    }

    private void Write(string relative, string text)
    {
        using var writer = new StreamWriter(new FileStream(Path.Combine(folder, relative), FileMode.CreateNew));
        writer.Write(text);
    }
}
