#include "model/paper.hpp"

#include <algorithm>

#include "base/messages.hpp"

namespace pivotcert {
namespace {

const Node& paper_table(const Document& document) {
    static const Node absent;
    const Node* const table = document.root.find("paper");
    if (table == nullptr) {
        return absent;
    }
    document.allow_only(*table,
                        {"note", "sections", "errata", "errata_tested_in", "errata_listed_in"});
    return *table;
}

std::string optional_label(const Document& document, const Node& table, std::string_view key) {
    const Node* const node = table.find(key);
    return node == nullptr ? "" : one_line(document.text(*node));
}

// Only a built-in case may be named, so that a certificate cannot make its reader open a file.
const BuiltInCase& named_case(const Document& document, const Node& name) {
    std::vector<std::string> names;
    for (const BuiltInCase& entry : built_in_cases()) {
        names.emplace_back(entry.name);
    }
    return built_in_cases()[document.choice(name, names)];
}

std::vector<Erratum> read_errata(const Document& document) {
    std::vector<Erratum> errata;
    for (const Node& table : document.entries(paper_table(document), "errata", Node::Shape::list)) {
        document.allow_only(
            table, {"id", "weight", "in", "where", "printed", "printed_is", "corrected", "why"});
        const auto text = [&](std::string_view key) {
            return one_line(document.text(document.required(table, key)));
        };
        const auto choice = [&](std::string_view key, const std::vector<std::string>& names) {
            return document.choice(document.required(table, key), names);
        };
        Erratum erratum{text("id"),
                        Erratum::Weight(choice("weight", {"narrows", "gap", "slip"})),
                        Erratum::Place(choice("in", {"statement", "proof"})),
                        text("where"),
                        text("printed"),
                        text("corrected"),
                        optional_label(document, table, "why"),
                        table.find("printed_is") != nullptr &&
                            choice("printed_is", {"quoted", "described"}) == 0};
        if (erratum.id.empty() || std::ranges::count(errata, erratum.id, &Erratum::id) > 0) {
            document.fail(document.required(table, "id"),
                          "the erratum's id " + in_quotes(erratum.id) + " is empty or repeated");
        }
        errata.push_back(std::move(erratum));
    }
    std::ranges::stable_sort(errata, {}, &Erratum::weight);
    return errata;
}

// The position of the item that the node names.
template <class Item>
std::size_t named_item(const Document& document, const Node& name, const std::vector<Item>& items,
                       std::string Item::*key, const std::string& list) {
    std::vector<std::string> keys;
    for (const Item& item : items) {
        if (item.*key == document.text(name)) {
            return keys.size();
        }
        keys.push_back(item.*key);
    }
    document.fail(name, in_quotes(name.text) + " is not in " + list + suggestion(name.text, keys));
}

// "{bound}" gives that constant as it is written, so the words follow a change of its value.
std::string with_constants(std::string text, const Document& document) {
    for (const Node& constant : document.entries(document.root, "constants", Node::Shape::table)) {
        const std::string mark = "{" + constant.key + "}";
        const std::string written = one_line(constant.text);
        const std::string value = Rational::parse(written) ? written : "(" + written + ")";
        for (std::size_t at = text.find(mark); at != std::string::npos;
             at = text.find(mark, at + value.size())) {
            text.replace(at, mark.size(), value);
        }
    }
    return text;
}

ClaimLabels read_labels(const Document& document, const Node& table, const std::string& id,
                        const Paper& paper) {
    ClaimLabels labels{"", optional_label(document, table, "label")};
    if (const std::string says = optional_label(document, table, "says"); !says.empty()) {
        labels.says = with_constants(says, document);
    }
    if (const Node* const called = table.find("called")) {
        static_cast<void>(document.choice(
            *called, {"Theorem", "Lemma", "Claim", "Corollary", "Proposition", "Observation",
                      "Fact", "Definition", "Remark", "Conjecture", "Example"}));
        labels.called = called->text;
    }
    if (const Node* const section = table.find("section")) {
        labels.section =
            named_item(document, *section, paper.sections, &Section::number, "[paper.sections]");
    } else if (const auto own =
                   std::ranges::find(paper.sections, id.substr(0, id.find('.')), &Section::number);
               own != paper.sections.end()) {
        labels.section = static_cast<std::size_t>(own - paper.sections.begin());
    }
    for (const Node& erratum : document.entries(table, "errata", Node::Shape::list)) {
        labels.errata.push_back(
            named_item(document, erratum, paper.errata, &Erratum::id, "[[paper.errata]]"));
    }
    return labels;
}

}  // namespace

Paper read_paper(const Case& subject) {
    const Document& document = subject.document;
    const Node& table = paper_table(document);
    Paper paper{optional_label(document, table, "note"), {}, read_errata(document)};
    for (const Node& section : document.entries(table, "sections", Node::Shape::table)) {
        paper.sections.push_back({one_line(section.key), one_line(document.text(section))});
    }
    if (const Node* const tests = table.find("errata_tested_in")) {
        paper.errata_tested_in = named_case(document, *tests).name;
    }
    if (const Node* const list = table.find("errata_listed_in")) {
        if (!paper.errata.empty()) {
            document.fail(*list, "a case has either 'errata_listed_in' or errata of its own");
        }
        const BuiltInCase& other = named_case(document, *list);
        paper.errata = read_errata(read_case(other.text, std::string(other.name)));
        paper.tests_errata = true;
    }
    const std::vector<Node>& tables = document.entries(document.root, "claims", Node::Shape::list);
    for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
        paper.claims.push_back(
            read_labels(document, tables.at(claim), subject.claims[claim].id, paper));
    }
    return paper;
}

}  // namespace pivotcert
