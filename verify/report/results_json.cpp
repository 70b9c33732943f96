#include "report/results_json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "model/glossary.hpp"
#include "report/assumptions.hpp"
#include "report/wording.hpp"

namespace pivotcert::report {

using Json = nlohmann::ordered_json;

namespace {

Json triangle_json(const Scheme& scheme, const Accounts& accounts, const Point& point) {
    Json json{{"signs", scheme.label(accounts.kinds)}};
    for (std::size_t edge = 0; edge < accounts.kinds.size(); ++edge) {
        json["lengths"].push_back(point[edge].to_string());
    }
    if (accounts.z) {
        json["z"] = point[*accounts.z].to_string();
    }
    for (const std::size_t kind : accounts.kinds) {
        json["kinds"].push_back(scheme.kinds[kind].name);
    }
    if (std::ranges::any_of(accounts.weights, [](const auto& at) { return at.has_value(); })) {
        for (const std::optional<std::size_t>& at : accounts.weights) {
            json["weights"].push_back(at ? Json(point[*at].to_string()) : Json());
        }
    }
    return json;
}

}  // namespace

Json witness_json(const Scheme& scheme, const Obligation& obligation, const Witness& witness) {
    if (obligation.accounts) {
        return triangle_json(scheme, *obligation.accounts, witness.point);
    }
    Json json = Json::object();
    for (std::size_t index = 0; index < witness.point.size(); ++index) {
        json[obligation.variables[index].name] = witness.point[index].to_string();
    }
    if (witness.distribution.empty()) {
        return json;
    }
    Json distribution;
    for (const auto& [partition, weight] : witness.distribution) {
        distribution.push_back({{"blocks", partition}, {"weight", weight.to_string()}});
    }
    return {{"distribution", distribution}, {"values", json}};
}

Json claim_json(const Case& subject, const Certification& certification, std::size_t claim) {
    const Claim& own = subject.claims[claim];
    const Result& result = certification.results[claim];
    Json json{{"id", own.id},
              {"verdict", to_string(result.verdict)},
              {"witness", nullptr},
              {"kind", to_string(own.kind)},
              {"title", own.title},
              {"statement", own.statement},
              {"expect", to_string(own.expect)},
              {"uses", Json::array()},
              {"assumes", assumed_ids(subject, certification, claim)},
              {"tight", Json::array()}};
    for (const std::size_t used : own.uses) {
        json["uses"].push_back(subject.claims[used].id);
    }
    for (std::size_t index = 0; result.verdict == Verdict::proved && index < result.outcomes.size();
         ++index) {
        for (const Witness& witness : result.outcomes[index].tight) {
            json["tight"].push_back(witness_json(subject.scheme, own.obligations[index], witness));
        }
    }
    if (const auto* const theorem = own.as<Theorem>()) {
        json["ratio"] = theorem->ratio.to_string();
    }
    if (result.vacuous) {
        json["vacuous"] = true;
    }
    const std::size_t cause = certification.cause(claim);
    if (cause != claim) {
        json["falls_with"] = subject.claims[cause].id;
    }
    if (const Result& source = certification.results[cause];
        result.verdict == Verdict::refuted && source.culprit) {
        json["witness"] =
            witness_json(subject.scheme, subject.claims[cause].obligations[*source.culprit],
                         source.outcomes[*source.culprit].witness);
    }
    if (const Result& source = certification.results[cause];
        source.fails_sufficient_test() && source.culprit) {
        json["test_fails_at"] =
            witness_json(subject.scheme, subject.claims[cause].obligations[*source.culprit],
                         source.outcomes[*source.culprit].witness);
    }
    if (const std::string reason = failure(subject, certification, claim); !reason.empty()) {
        json["reason"] = reason;
    }
    return json;
}

Json results_json(const Findings& findings, const Positions& first) {
    const Case& subject = findings.subject;
    Positions order = first;
    for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
        if (std::ranges::count(first, claim) == 0) {
            order.push_back(claim);
        }
    }
    Json json{{"title", subject.title}, {"claims", Json::array()}};
    std::set<std::size_t> errata;
    for (const std::size_t claim : order) {
        Json own = claim_json(subject, findings.certification, claim);
        for (const std::size_t erratum : findings.errata(claim)) {
            own["errata"].push_back(findings.paper.errata[erratum].id);
            errata.insert(erratum);
        }
        if (!findings.corrections(claim).empty()) {
            own["corrected"] = findings.corrections(claim);
        }
        for (const auto& [standing, assumed] : assumption_groups(findings, claim)) {
            own.emplace("coq_assumes", Json::array());
            for (const std::size_t one : standing > InCoq::hypothesis ? assumed : Positions()) {
                own["coq_assumes"].push_back(subject.claims[one].id);
            }
        }
        json["claims"].push_back(std::move(own));
    }
    for (const WrittenConstant& constant : written_constants(subject)) {
        json["constants"][constant.name] = constant.text;
    }
    for (const std::size_t position : errata) {
        const Erratum& erratum = findings.paper.errata[position];
        json["errata"].push_back(
            {{"id", erratum.id},
             {"weight", weight_word(erratum.weight)},
             {"in", erratum.in == Erratum::Place::statement ? "statement" : "proof"},
             {"where", erratum.where},
             {"printed", erratum.printed},
             {"corrected", erratum.corrected},
             {"why", erratum.why}});
    }
    if (const std::string hint = findings.hint(); !hint.empty()) {
        json["hint"] = hint;
    }
    return json;
}

void add_results(Json& results, const Json& more) {
    if (results.is_null()) {
        results = more;
        return;
    }
    for (const char* const key : {"claims", "errata"}) {
        for (const Json& item : more.value(key, Json::array())) {
            if (std::count(results[key].begin(), results[key].end(), item) == 0) {
                results[key].push_back(item);
            }
        }
    }
}

std::string json_text(const Json& value) {
    return value.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace pivotcert::report
