#include "report/results_json.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "model/glossary.hpp"
#include "report/assumptions.hpp"
#include "report/page/math.hpp"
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

// More than these are named, not stated, so that a chain of claims cannot blow the output up.
constexpr std::size_t most_spelled_out = 32;

Json ids_json(const Case& subject, const Positions& claims) {
    Json ids = Json::array();
    for (const std::size_t claim : claims) {
        ids.push_back(subject.claims[claim].id);
    }
    return ids;
}

void add_wording(Json& json, const Findings& findings, std::size_t claim) {
    if (const Positions included = findings.included(claim);
        !included.empty() && included.size() <= most_spelled_out) {
        std::vector<std::string> statements;
        for (const std::size_t part : included) {
            const Claim& own = findings.subject.claims[part];
            statements.push_back(fmt::format("({}{}) {}", shown_id(own.id),
                                             own.kind == Kind::assumed ? ", assumed" : "",
                                             own.statement));
        }
        json["statement"] = fmt::format("{}", fmt::join(statements, "; and "));
    }
    if (const std::string& says = findings.paper.claims[claim].says; !says.empty()) {
        json["says"] = says;
    }
    for (const std::size_t erratum : findings.corrections(claim)) {
        json["corrected"].push_back(findings.paper.errata[erratum].corrected);
    }
}

void add_coq(Json& json, const Findings& findings, std::size_t claim) {
    for (const AssumptionGroup& group : assumption_groups(findings, claim)) {
        json.emplace("coq_assumes", Json::array());
        for (const std::size_t one :
             group.standing > InCoq::hypothesis ? group.claims : Positions()) {
            json["coq_assumes"].push_back(findings.subject.claims[one].id);
        }
    }
    const auto known = findings.coq.claims.find(claim);
    if (!findings.coq.ran() || known == findings.coq.claims.end()) {
        return;
    }
    const bool accepted = known->second.status == CoqStatus::accepted;
    json["coq"] = {
        {"accepted", accepted},
        {"assumes", ids_json(findings.subject, accepted ? known->second.assumed
                                                        : findings.subject.assumptions(claim))}};
    if (!accepted) {
        json["coq"]["reason"] = known->second.reason;
    } else if (!known->second.reason.empty()) {
        json["coq"]["only_obligations"] = true;
    }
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
              {"uses", ids_json(subject, own.uses)},
              {"assumes", assumed_ids(subject, certification, claim)},
              {"tight", Json::array()}};
    for (std::size_t index = 0; result.verdict == Verdict::proved && index < result.outcomes.size();
         ++index) {
        for (const Witness& witness : result.outcomes[index].tight) {
            json["tight"].push_back(witness_json(subject.scheme, own.obligations[index], witness));
        }
    }
    if (const auto* const theorem = own.as<Theorem>()) {
        json["ratio"] =
            theorem->form == RatioForm::rational ? theorem->ratio.to_string() : theorem->ratio_text;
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
        add_wording(own, findings, claim);
        add_coq(own, findings, claim);
        json["claims"].push_back(std::move(own));
    }
    for (const WrittenConstant& constant : written_constants(subject)) {
        json["constants"][constant.name] = constant.text;
    }
    for (const auto& [name, range] : written_parameters(subject)) {
        json["parameters"][name] = formula(range).plain;
    }
    for (const std::size_t position : errata) {
        const Erratum& erratum = findings.paper.errata[position];
        json["errata"].push_back(
            {{"id", erratum.id},
             {"weight", weight_word(erratum.weight)},
             {"in", erratum.in == Erratum::Place::statement ? "statement" : "proof"},
             {"where", erratum.where},
             {"printed", erratum.printed},
             {"printed_is", erratum.quoted ? "quoted" : "described"},
             {"corrected", erratum.corrected},
             {"why", erratum.why}});
    }
    if (findings.coq.ran()) {
        json["coq"] = {{"version", findings.coq.version}, {"axioms", findings.coq.axioms}};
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
