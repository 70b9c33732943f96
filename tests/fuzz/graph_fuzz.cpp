// libFuzzer target for the graph and constraint readers. The first byte chooses the options and
// the rest is the file. Reading must end in an InputError or in a well-formed instance.
#include <array>
#include <cstdlib>
#include <set>

#include "base/text_input.hpp"
#include "cluster/read/reader.hpp"

namespace pivotcert::cluster {
namespace {

void require(bool condition) {
    if (!condition) {
        std::abort();
    }
}

void require_well_formed(const Instance& instance) {
    require(std::ranges::adjacent_find(instance.pairs, [](Pair a, Pair b) { return !(a < b); }) ==
            instance.pairs.end());
    for (const Pair pair : instance.pairs) {
        require(pair.low < pair.high && pair.high < instance.size());
    }
    // A header can announce millions of numbered nodes, which would only slow the search.
    if (instance.size() < 1000) {
        require(std::set(instance.names.begin(), instance.names.end()).size() == instance.size());
        for (const std::string& name : instance.names) {
            require(!name.empty());
        }
    }
}

ReadOptions options_from(unsigned choice) {
    ReadOptions options;
    switch (choice % 8) {
        case 1:
            options.header = true;
            break;
        case 2:
            options.header = false;
            break;
        case 3:
            options.columns = {"a", "b", "s"};
            break;
        case 4:
            options.columns = {"3", "1"};
            break;
        case 5:
            options.threshold = decimal_in("0.5");
            options.weights = choice >= 128;
            break;
        case 6:
            options.ignore_weights = true;
            break;
        case 7:
            options.delimiter = ';';
            break;
        default:
            options.weights = choice >= 128;
            options.repeated = Repeated::mean;
            break;
    }
    return options;
}

void read(unsigned choice, std::string_view bytes) {
    constexpr std::array files{"g.txt", "g.gr", "g.mtx", "g.graph", "g.gml", "g.lgl", "g.adjlist"};
    const std::string text = decode_text(bytes, "g");
    if (const unsigned kind = choice / 8 % (files.size() + 1); kind < files.size()) {
        require_well_formed(read_instance(text, files.at(kind), options_from(choice)).instance);
        return;
    }
    Reading reading{{.names = {"1", "2", "3", "a", "b", "a b"}}};
    const Instance& graph = reading.instance;
    if (choice % 3 == 0) {
        add_constraints({"pairs", text}, ConstraintKind::must_link, {}, reading);
    } else if (choice % 3 == 1) {
        add_start({"start", text}, {}, reading);
    } else {
        require_well_formed(read_instance("1 a", "g", {.node_lists = {{"nodes", text}}}).instance);
    }
    for (const Pair pair : graph.must_link) {
        require(pair.high < graph.size());
    }
}

}  // namespace
}  // namespace pivotcert::cluster

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (size == 0) {
        return 0;
    }
    try {
        pivotcert::cluster::read(data[0], {reinterpret_cast<const char*>(data) + 1, size - 1});
    } catch (const pivotcert::InputError&) {
        return 0;
    }
    return 0;
}
