#include "cluster/read/reader.hpp"

#include <fmt/format.h>

#include <array>

#include "cluster/read/listing.hpp"
#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

struct Reader {
    std::string_view name;
    void (*read)(std::string_view, Listing&);
};

// In the order of Format.
constexpr std::array<Reader, 9> readers{{{"PACE", read_pace},
                                         {"Matrix Market", read_matrix_market},
                                         {"METIS", read_metis},
                                         {"GML", read_gml},
                                         {"table", read_table},
                                         {"matrix", read_matrix},
                                         {"adjacency list", read_adjacency_list},
                                         {"LGL", read_lgl},
                                         {"CP-Lib", read_cplib}}};

// The first lines that are not comments, in lower case and with single spaces between the words.
std::string opening_of(std::string_view text) {
    constexpr std::size_t enough = 200;
    std::string opening;
    for (text = text.substr(0, 1U << 16U); !text.empty() && opening.size() < enough;) {
        const std::string_view raw = text.substr(0, text.find('\n'));
        const std::string_view line = trimmed(raw);
        const std::size_t end = line.starts_with("/*") ? text.find("*/") : text.npos;
        text.remove_prefix(end != text.npos ? end + 2 : std::min(raw.size() + 1, text.size()));
        if (end == text.npos && line.find_first_of("#%") != 0 && !line.starts_with("//")) {
            opening.append(line.substr(0, enough)).append(" ");
        }
    }
    return lower_case(one_line(opening));
}

// Read as tables, these would give nodes made of their syntax.
const char* foreign_format(std::string_view text, const std::string& name) {
    using Mark = std::pair<std::string_view, const char*>;
    constexpr std::array<Mark, 16> openings{{{"<?xml", "XML"},
                                             {"<graphml", "XML"},
                                             {"<gexf", "XML"},
                                             {"*vertices", "Pajek"},
                                             {"*network", "Pajek"},
                                             {"digraph ", "DOT"},
                                             {"{\"", "JSON"},
                                             {"{ ", "JSON"},
                                             {"[[", "JSON"},
                                             {"[ [", "JSON"},
                                             {"[{", "JSON"},
                                             {"[ {", "JSON"},
                                             {"dl n=", "UCINET DL"},
                                             {"leda.graph", "LEDA"},
                                             {"nodedef>", "GDF"},
                                             {">>graph6<<", "graph6"}}};
    constexpr std::array<Mark, 6> endings{{{".dot", "DOT"},
                                           {".gv", "DOT"},
                                           {".tgf", "TGF"},
                                           {".sif", "SIF"},
                                           {".g6", "graph6"},
                                           {".s6", "sparse6"}}};
    const std::string opening = opening_of(text);
    for (const auto& [mark, format] : openings) {
        if (opening.starts_with(mark)) {
            return format;
        }
    }
    for (const auto& [mark, format] : endings) {
        if (name.ends_with(mark)) {
            return format;
        }
    }
    const std::size_t brace = opening.find('{');
    const bool opens_block =
        brace != std::string::npos && opening.find_first_of("'}", brace) != brace + 1;
    return opens_block && (opening.starts_with("graph") || opening.starts_with("digraph") ||
                           opening.starts_with("strict "))
               ? "DOT"
               : nullptr;
}

Format detect_format(std::string_view text, Listing& listing) {
    std::string name = lower_case(listing.file);
    name.resize(name.size() - (name.ends_with(".gz") ? 3 : 0));
    if (text.find_first_not_of(" \t\n") == std::string_view::npos) {
        return Format::table;
    }
    if (opens_as_matrix_market(text) || name.ends_with(".mtx")) {
        return Format::matrix_market;
    }
    if (opens_as_pace(text) || name.ends_with(".gr")) {
        return Format::pace;
    }
    if (opens_as_gml(text) || name.ends_with(".gml")) {
        return Format::gml;
    }
    if (const char* foreign = foreign_format(text, name)) {
        listing.fail(1,
                     std::string("this looks like ") + foreign +
                         ", which is not read; save the graph as an edge list or as GML, or pass "
                         "--format table if it is one");
    }
    // The others have no mark of their own.
    if (name.ends_with(".graph") || name.ends_with(".metis")) {
        return Format::metis;
    }
    if (name.ends_with(".lgl") || name.ends_with(".adjlist")) {
        return name.ends_with(".lgl") ? Format::lgl : Format::adjacency_list;
    }
    const ReadOptions& options = listing.options;
    if (!options.columns.empty() || options.header.has_value()) {
        return Format::table;
    }
    if (resembles_cplib(text)) {
        listing.fail(1, "this may be a triangle of weights; pass --format cplib or --format table");
    }
    if (resembles_lgl(text)) {
        listing.fail(1, "this may be LGL or a list of pairs; pass --format lgl or --format table");
    }
    const Resemblance matrix = resemblance_to_matrix(text, listing);
    if (matrix == Resemblance::doubtful) {
        listing.refuse(
            1,
            "this may be an adjacency matrix or a list of pairs; pass --format matrix or "
            "--format table");
    }
    return matrix == Resemblance::clear ? Format::matrix : Format::table;
}

void check_options_fit(Format format, const Listing& listing) {
    const ReadOptions& options = listing.options;
    const std::string advice =
        ", and this file is " + std::string(name_of(format)) + "; pass --format table if it is not";
    if (format != Format::table &&
        (options.header.has_value() || !options.columns.empty() || !options.sources.empty())) {
        listing.fail(0, "--columns, --sources and --header are for tables" + advice +
                            (format == Format::gml ? ", or --value to name an attribute" : ""));
    }
    if (format != Format::table && format != Format::matrix &&
        (options.delimiter || options.two_tables || !options.ignored_lines.empty())) {
        listing.fail(0, "--delimiter, --two-tables and --ignore-line are for tables" + advice);
    }
    if (!options.value.empty() && format != Format::table && format != Format::gml) {
        listing.fail(0, "--value is for tables and GML" + advice);
    }
}

}  // namespace

std::string_view name_of(Format format) {
    return readers.at(static_cast<std::size_t>(format)).name;
}

Reading read_instance(std::string_view text, const std::string& file, const ReadOptions& options) {
    Listing listing(file, options);
    listing.enforce(limits::graph_size, text.size(), 0);
    const Format format = options.format ? *options.format : detect_format(text, listing);
    check_options_fit(format, listing);
    readers.at(static_cast<std::size_t>(format)).read(text, listing);
    return listing.finish(format);
}

// In messages, a pair's line is its place in the list, from 1.
Reading read_instance(const HeldGraph& graph, const ReadOptions& options) {
    Listing listing("pairs", options);
    const std::size_t count = graph.names.size();
    listing.enforce(limits::nodes, count, 0);
    if ((!graph.values.empty() && graph.values.size() != graph.pairs.size()) ||
        (!graph.sources.empty() && graph.sources.size() != count)) {
        listing.fail(0,
                     "there must be a value for every pair or for none, and likewise a source "
                     "for every node");
    }
    for (const std::string& name : graph.names) {
        listing.step();
        if (const std::optional<Node> twin = listing.find(name);
            twin && listing.names[*twin] == name) {
            listing.fail(0, "two nodes have the name " + in_quotes(name));
        }
        listing.names.push_back(name);
    }
    if (!graph.heading.empty()) {
        listing.values.name("the column", graph.heading,
                            !options.value.empty() || options.columns.size() == 3);
    }
    for (Node node = 0; node < graph.sources.size(); ++node) {
        listing.set_source(node, graph.sources[node]);
    }
    for (std::size_t i = 0; i < graph.pairs.size(); ++i) {
        const auto [one, other] = graph.pairs[i];
        if (std::max(one, other) >= count) {
            listing.fail(i + 1, "there is no node number " + std::to_string(std::max(one, other)) +
                                    " among " + counted(count, "name"));
        }
        listing.add({static_cast<Node>(one), static_cast<Node>(other)},
                    graph.values.empty() ? "" : fmt::format("{}", graph.values[i]), i + 1);
    }
    return listing.finish(Format::table);
}

}  // namespace pivotcert::cluster
