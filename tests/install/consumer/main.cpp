#include <iostream>
#include <pivotcert/pivotcert.hpp>
#include <stdexcept>

namespace {

// The proof of a weaker statement must not pass for the stronger one.
bool rejects_stronger(std::string certificate) {
    certificate.replace(certificate.find("1/4"), 3, "1/5");
    try {
        pivotcert::api::check_certificate(certificate);
    } catch (const std::runtime_error& error) {
        std::cout << error.what() << "\n";
        return true;
    }
    return false;
}

bool finds_a_ratio_and_clusters() {
    namespace api = pivotcert::api;
    api::ClusterOptions path;
    path.graph.in_memory = {{"a", "b", "c"}, {{0, 1}, {1, 2}}};
    const api::ClusterResult clustered = api::cluster(path);
    const api::RatioResult worth = api::ratio({{"acn-lp"}});
    std::cout << clustered.text({}) << worth.text({});
    return clustered.optimal && clustered.cost.fraction == "1" && worth.upper &&
           worth.upper->fraction == "5/2";
}

}  // namespace

int main() {
    namespace api = pivotcert::api;
    const char* const text = R"(
[constants]
top = "1/4"

[[claim]]
id = "product"
kind = "inequality"
for = { x = "[0, 1]" }
show = "x*(1 - x) <= top"
)";
    const api::Report report = api::certify_text(text);
    const api::Claim checked = api::check_certificate(report.certificate).claims.front();
    const api::Claim lowered =
        api::certify_text(text, {{{"top", "1/4 - 1e-30"}}, {}, 0}).claims.front();
    const api::Claim theorem = api::certify_case("acn-lp").claims.back();
    std::cout << checked.statement << "\n" << lowered.reason << "\n";
    const bool right = checked.verdict == api::Verdict::proved &&
                       lowered.verdict == api::Verdict::refuted &&
                       lowered.witness.count("x") == 1 && theorem.assumptions.size() == 1 &&
                       rejects_stronger(report.certificate) && finds_a_ratio_and_clusters();
    return right ? 0 : 1;
}
