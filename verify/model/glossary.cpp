#include "model/glossary.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <nlohmann/json.hpp>

#include "base/messages.hpp"
#include "language/case_file.hpp"

namespace pivotcert {
namespace {

void add_names(std::string_view text, NamesInUse& used) {
    const auto is_part = [](unsigned char sign) { return std::isalnum(sign) != 0 || sign == '_'; };
    for (const auto* at = text.begin(); at != text.end();) {
        const auto* const start = std::find_if(at, text.end(), is_part);
        at = std::find_if_not(start, text.end(), is_part);
        used.names.emplace(start, at);
    }
}

void add_names(const Node& node, NamesInUse& used) {
    add_names(node.text, used);
    for (const Node& child : node.children) {
        add_names(child, used);
    }
}

void add_statement(const Claim& claim, NamesInUse& used) {
    using Part = model::Sentence::Part;
    for (const model::Sentence::Fragment& fragment : claim.sentence.fragments) {
        if (fragment.part == Part::formula || fragment.part == Part::interval) {
            add_names(fragment.text, used);
        } else if (fragment.part == Part::name) {
            used.names.insert(fragment.text);
        }
    }
    used.rounding =
        used.rounding || model::needs_rounding(claim.kind) || claim.kind == Kind::barrier;
}

// Adds the names in the definitions of those that are there already.
void add_defining_names(const Document& document, NamesInUse& used) {
    constexpr std::array about_rounding{"triangle_cost", "triangle_lp", "pair_cost", "pair_lp",
                                        "join_chance"};
    used.rounding = used.rounding || std::ranges::any_of(about_rounding, [&](const char* name) {
                        return used.has(name);
                    });
    for (const Node& section : document.root.children) {
        const std::string& key = section.key;
        if (key == "constants" || key == "parameters" || key == "functions" || key == "charges") {
            for (const Node& node : section.children) {
                if (used.has(key == "functions" ? parse_signature(node.key).name : node.key)) {
                    add_names(node, used);
                }
            }
        } else if (used.rounding && key != "claims" && key != "paper" && key != "free" &&
                   key != "title") {
            add_names(section, used);
        }
    }
    if (used.rounding) {
        used.names.insert({"plus", "minus"});
    }
}

}  // namespace

std::vector<WrittenConstant> written_constants(const Case& subject) {
    const Document& document = subject.document;
    std::vector<WrittenConstant> constants;
    std::optional<Document> original;
    for (const Node& node : document.entries(document.root, "constants", Node::Shape::table)) {
        WrittenConstant constant{node.key, one_line(node.text)};
        // An override stands on no line of the source.
        if (node.line == 0 && !subject.source.empty()) {
            const Document& own =
                original ? *original
                         : original.emplace(read_case_file(subject.source, document.file));
            // What was replaced is a constant's value or a parameter's range.
            for (const char* const section : {"constants", "parameters"}) {
                const Node* const table = own.root.find(section);
                if (const Node* const before = table == nullptr ? nullptr : table->find(node.key)) {
                    constant.replaced = one_line(before->text);
                }
            }
        }
        constants.push_back(std::move(constant));
    }
    return constants;
}

std::vector<WrittenFunction> written_functions(const Case& subject) {
    const Document& document = subject.document;
    std::vector<WrittenFunction> functions;
    for (const Node& node : document.entries(document.root, "functions", Node::Shape::table)) {
        functions.push_back({subject.as_written->function(parse_signature(node.key).name)});
        for (const Node& piece : node.children) {
            functions.back().pieces.push_back(
                written_range(subject, document.required(piece, "on").text));
        }
    }
    return functions;
}

std::vector<std::pair<std::string, WrittenRange>> written_parameters(const Case& subject) {
    const Document& document = subject.document;
    std::vector<std::pair<std::string, WrittenRange>> parameters;
    for (const Node& node : document.entries(document.root, "parameters", Node::Shape::table)) {
        parameters.emplace_back(node.key, written_range(subject, node.text));
    }
    return parameters;
}

WrittenRange written_range(const Case& subject, const std::string& text,
                           const std::vector<std::string>& variables) {
    const std::optional<model::WrittenEnds> ends = model::ends_of(text);
    if (!ends) {
        throw InputError(in_quotes(text) + " is not an interval");
    }
    const auto end = [&](const std::string& written) {
        return written.empty() ? nullptr
                               : parse_number(written, {subject.as_written.get(), variables});
    };
    return {end(ends->low), end(ends->high), ends->low_open || ends->low.empty(),
            ends->high_open || ends->high.empty()};
}

Expr written_centre(const Case& subject, const std::string& charge) {
    const Document& document = subject.document;
    const Node* const centre =
        document.required(document.required(document.root, "charges"), charge).find("centre");
    return centre == nullptr
               ? nullptr
               : parse_number(centre->text, {subject.as_written.get(), {"a", "b", "c", "z"}});
}

NamesInUse names_in_use(const Case& subject) {
    NamesInUse used;
    for (const Claim& claim : subject.claims) {
        add_statement(claim, used);
    }
    std::size_t known = 0;
    do {
        known = used.names.size();
        add_defining_names(subject.document, used);
    } while (used.names.size() > known);
    return used;
}

nlohmann::ordered_json written_json(const Case& subject) { return to_json(subject.document.root); }

std::optional<std::string> built_in_name(const Case& subject) {
    // A certificate leaves out the ranges for `tune`.
    const auto statements = [](const Document& document) {
        nlohmann::ordered_json json = to_json(document.root);
        json.erase("free");
        return json;
    };
    for (const auto& [name, text] : built_in_cases()) {
        if (!subject.title.empty() && text.find(subject.title) != std::string_view::npos &&
            statements(read_case(text, std::string(name))) == statements(subject.document)) {
            return std::string(name);
        }
    }
    return std::nullopt;
}

}  // namespace pivotcert
