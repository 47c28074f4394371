//! The formats, and which one the name of a file asks for.

use std::path::Path;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
    Markdown,
    Latex,
    /// LaTeX without a preamble, to paste into a document.
    LatexFragment,
    Csv,
    /// CSV that a spreadsheet shows as it is meant.
    Spreadsheet,
    Dot,
    Svg,
    Jff,
    /// The results file of an autograder.
    Gradescope,
}

/// Extensions of formats that keller cannot write, and how to get such a file.
struct ForeignFormats {
    extensions: &'static [&'static str],
    advice: &'static str,
}

/// These extensions are refused, because plain text under such a name would not open.
const FOREIGN: [ForeignFormats; 5] = [
    ForeignFormats {
        extensions: &["png", "jpg", "jpeg", "gif", "bmp", "webp", "tif", "tiff", "eps"],
        advice: "For a picture, write .svg.",
    },
    ForeignFormats { extensions: &["pdf", "ps", "dvi"], advice: "Write .tex and run pdflatex on it." },
    ForeignFormats { extensions: &["xls", "xlsx", "ods", "tsv"], advice: "For a spreadsheet, write .sheet.csv." },
    ForeignFormats {
        extensions: &["doc", "docx", "odt", "rtf", "ppt", "pptx", "odp", "html", "htm"],
        advice: "Write .md and convert it, for example with pandoc.",
    },
    ForeignFormats {
        extensions: &["xml", "yaml", "yml", "zip", "gz", "tar"],
        advice: "For another program, write .json, or .jff for JFLAP.",
    },
];

/// Other usual extensions of formats that keller writes.
const ALIASES: [(Format, &str); 3] = [(Format::Markdown, "markdown"), (Format::Latex, "latex"), (Format::Dot, "gv")];

/// The name of a file promises a format that keller cannot write.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("keller cannot write .{extension} files. {advice}")]
pub(crate) struct ForeignExtension {
    extension: &'static str,
    advice: &'static str,
}

impl Format {
    /// The formats that an extension can ask for, and that any result may have.
    pub(crate) const ALL: [Self; 10] = [
        Self::Text,
        Self::Json,
        Self::Markdown,
        Self::Latex,
        Self::LatexFragment,
        Self::Csv,
        Self::Spreadsheet,
        Self::Dot,
        Self::Svg,
        Self::Jff,
    ];

    /// The same, in the order in which the explorer offers them.
    pub(crate) const FOR_PEOPLE_FIRST: [Self; 10] = [
        Self::Text,
        Self::Markdown,
        Self::Latex,
        Self::LatexFragment,
        Self::Svg,
        Self::Spreadsheet,
        Self::Csv,
        Self::Json,
        Self::Dot,
        Self::Jff,
    ];

    /// The values of `--format`.
    pub(crate) fn for_commands() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().chain([Self::Gradescope])
    }

    /// The name after `--format`.
    pub(crate) fn id(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Json => "json",
            Self::Markdown => "markdown",
            Self::Latex => "latex",
            Self::LatexFragment => "fragment",
            Self::Csv => "csv",
            Self::Spreadsheet => "spreadsheet",
            Self::Dot => "dot",
            Self::Svg => "svg",
            Self::Jff => "jff",
            Self::Gradescope => "gradescope",
        }
    }

    /// The usual extension of files in this format.
    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Text => "txt",
            Self::Json | Self::Gradescope => "json",
            Self::Markdown => "md",
            Self::Latex => "tex",
            Self::LatexFragment => "fragment.tex",
            Self::Csv => "csv",
            Self::Spreadsheet => "sheet.csv",
            Self::Dot => "dot",
            Self::Svg => "svg",
            Self::Jff => "jff",
        }
    }

    /// Plain text unless the extension says otherwise.
    pub(crate) fn for_path(path: &Path) -> Result<Self, ForeignExtension> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let has = |extension: &str| name.strip_suffix(extension).is_some_and(|stem| stem.ends_with('.'));
        for ForeignFormats { extensions, advice } in FOREIGN {
            if let Some(extension) = extensions.iter().find(|extension| has(extension)) {
                return Err(ForeignExtension { extension, advice });
            }
        }
        let known = Self::ALL.map(|format| (format, format.extension())).into_iter().chain(ALIASES);
        // The longest extension wins, so that .sheet.csv is not taken for .csv.
        let longest = known.filter(|(_, extension)| has(extension)).max_by_key(|(_, extension)| extension.len());
        Ok(longest.map_or(Self::Text, |(format, _)| format))
    }
}
