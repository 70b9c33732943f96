#include "cluster/certificate.hpp"

#include <fmt/compile.h>

#include <array>

#include "check/clustering.hpp"

namespace pivotcert::cluster {
namespace {

// Millions of lines, each of words with one blank between them.
class CertificateWriter {
public:
    template <typename... Words>
    void line(const Words&... words) {
        (put(words), ...);
        text.back() = '\n';
    }

    void pairs(std::string_view heading, const std::vector<Pair>& list) {
        line(heading, list.size());
        for (const Pair pair : list) {
            line(pair);
        }
    }

    void proof(const Proof& steps) {
        line("part");
        for (const auto& step : steps) {
            if (const Pair* pair = std::get_if<Pair>(&step)) {
                line("branch", *pair);
                continue;
            }
            const auto& packing = std::get<Packing>(step);
            line("packing", packing.shares, packing.items.size());
            for (const Packing::Item& item : packing.items) {
                line(item.shape == Shape::cycle ? "cycle" : "star", item.amount, item.length,
                     packing.conflict(item).nodes);
            }
        }
    }

    std::string text;

private:
    void put(std::string_view word) { text.append(word) += ' '; }
    void put(Weight number) {
        std::array<char, 48> digits{};
        const auto small = static_cast<std::int64_t>(number);
        const char* end = small == number
                              ? fmt::format_to(digits.data(), FMT_COMPILE("{}"), small)
                              : fmt::format_to(digits.data(), FMT_COMPILE("{}"), number);
        put(std::string_view(digits.data(), end - digits.data()));
    }
    void put(Pair pair) { put(std::array{pair.low, pair.high}); }
    void put(std::span<const Node> nodes) {
        for (const Node node : nodes) {
            put(node + 1);
        }
    }
};

}  // namespace

std::string certificate_text(const Instance& instance, const Clustering& clustering,
                             const LowerBound& bound) {
    CertificateWriter out;
    out.line(check::clustering_mark, 1);
    out.line("denominator", instance.denominator);
    out.line("unlisted", instance.unlisted);
    out.line("deletion", instance.deletion ? 1 : 0);
    out.line("nodes", instance.size());
    for (Node node = 0; node < instance.size(); ++node) {
        const std::string& name = instance.names[node];
        out.line(clustering[node] + 1, instance.sources.empty() ? 0 : instance.sources[node] + 1,
                 name.size(), name);
    }
    out.pairs("must-link", instance.must_link);
    out.pairs("cannot-link", instance.cannot_link);
    out.line("pairs", instance.pairs.size());
    for (std::size_t index = 0; index < instance.pairs.size(); ++index) {
        out.line(instance.pairs[index], instance.listed_weight(index));
    }
    out.line("cost", cost(instance, clustering));
    out.line("lower-bound", bound.value);
    out.line("parts", bound.proofs.size());
    for (const Proof& proof : bound.proofs) {
        out.proof(proof);
    }
    return std::move(out.text);
}

}  // namespace pivotcert::cluster
