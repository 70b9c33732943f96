// The top level: the file, and one result for each claim. docs/checker.md gives a reading order.
#include "check/checker.hpp"

#include "check/kernel/job.hpp"
#include "check/model/claims.hpp"

namespace pivotcert::check {
namespace {

const Json& read_case(const Json& file) {
    REQUIRE(file["format"].text() == "pivotcert-certificate", "not a pivotcert certificate");
    REQUIRE(file["version"].natural() == 1 || file["version"].natural() == 2,
            "unknown version " + std::to_string(file["version"].natural()));
    file.allow_keys({"format", "version", "case", "scheme", "results"});
    const Json& written = file["case"];
    written.allow_keys({"title", "constants", "functions", "scheme", "charges", "claims", "paper"});
    REQUIRE(!written.has("title") || written["title"].type == Json::Type::string,
            "the title is not a string");
    return written;
}

// Each run of white space becomes one space.
std::string one_line(std::string text) {
    std::ranges::replace_if(
        text, [](char c) { return c == '\t' || c == '\r' || c == '\n'; }, ' ');
    text.erase(
        std::unique(text.begin(), text.end(), [](char a, char b) { return a == ' ' && b == ' '; }),
        text.end());
    return text;
}

class Checker {
public:
    explicit Checker(const Json& file)
        : file_(file),
          definitions_(read_case(file)),
          scheme_(scheme_obligations(definitions_)),
          claims_(read_claims(file["case"]["claims"], definitions_)) {}

    Report run(unsigned threads) {
        std::ranges::transform(definitions_.lines, std::back_inserter(report_.definitions),
                               one_line);
        if (file_.has("scheme")) {
            add_jobs(scheme_, file_["scheme"], "the scheme");
        }
        // For each job, where its cells and leaves are counted.
        CheckedClaim scheme{};
        std::vector<CheckedClaim*> owners(jobs_.size(), &scheme);
        report_.claims.reserve(claims_.size());
        for (const Json& result : file_["results"].list_of(claims_.size())) {
            const Claim& claim = claims_[report_.claims.size()];
            report_.claims.push_back(
                within("claim " + quote(claim.id), [&] { return read_result(claim, result); }));
            owners.resize(jobs_.size(), &report_.claims.back());
        }
        run_jobs(jobs_, threads);
        for (size_t job = 0; job < jobs_.size(); ++job) {
            const auto [cells, leaves] = jobs_[job].result();
            owners[job]->cells += cells;
            owners[job]->leaves += leaves;
        }
        return std::move(report_);
    }

private:
    void add_jobs(const std::vector<Obligation>& obligations, const Json& proofs,
                  const std::string& owner) {
        const std::vector<Json>& list = proofs.list_of(obligations.size());
        for (size_t i = 0; i < obligations.size(); ++i) {
            jobs_.emplace_back(
                obligations[i], list[i],
                fill("$0: obligation $1 ($2)", {owner, std::to_string(i), obligations[i].label}));
        }
    }

    CheckedClaim read_result(const Claim& claim, const Json& result) {
        static const std::map<std::string, Verdict> verdicts{{"proved", Verdict::proved},
                                                             {"refuted", Verdict::refuted},
                                                             {"undecided", Verdict::undecided},
                                                             {"assumed", Verdict::assumed}};
        REQUIRE(result["id"].text() == claim.id, "its result has another id");
        REQUIRE(verdicts.contains(result["verdict"].text()), "unknown verdict");
        CheckedClaim checked{claim.id, verdicts.at(result["verdict"].text()),
                             one_line(claim.statement)};
        REQUIRE((checked.verdict == Verdict::assumed) == (claim.kind == "assumed"),
                "exactly the claims of kind assumed have that verdict");
        std::set<size_t>& rests_on = rests_on_.emplace_back();
        if (checked.verdict == Verdict::proved) {
            result.allow_keys({"id", "verdict", "proofs"});
            REQUIRE(!claim.needs_scheme() || file_.has("scheme"), "the scheme has no proofs");
            for (const size_t used : claim.uses) {
                const Verdict verdict = report_.claims[used].verdict;
                REQUIRE(verdict == Verdict::proved || verdict == Verdict::assumed,
                        "it uses " + quote(claims_[used].id) + ", which is not proved");
                rests_on.insert(rests_on_[used].begin(), rests_on_[used].end());
            }
            for (const size_t assumption : rests_on) {
                checked.assumptions.push_back(claims_[assumption].id);
            }
            add_jobs(claim.obligations, result["proofs"], "claim " + quote(claim.id));
        } else if (checked.verdict == Verdict::refuted) {
            checked.statement += " -- " + check_refutation(claim, result);
        } else {
            result.allow_keys({"id", "verdict"});
            rests_on = {report_.claims.size()};  // no proved claim can use an undecided one
        }
        return checked;
    }

    [[nodiscard]] std::string check_refutation(const Claim& claim, const Json& result) const {
        if (claim.kind != "all") {
            result.allow_keys({"id", "verdict", "obligation", "witness"});
            const size_t i = result["obligation"].index_below(claim.obligations.size());
            return claim.obligations[i].check_refutation(result["witness"]);
        }
        result.allow_keys({"id", "verdict", "part"});
        const auto part = std::ranges::find(claim.uses, result["part"].text(),
                                            [&](size_t i) { return claims_[i].id; });
        REQUIRE(part != claim.uses.end(), "it does not use that part");
        REQUIRE(report_.claims.at(*part).verdict == Verdict::refuted, "that part is not refuted");
        return claims_[*part].id + " is refuted";
    }

    const Json& file_;
    Definitions definitions_;
    std::vector<Obligation> scheme_;
    std::vector<Claim> claims_;
    std::deque<Job> jobs_;
    // For each claim, the assumptions of whatever uses it.
    std::vector<std::set<size_t>> rests_on_;
    Report report_;
};

}  // namespace

Report check_certificate(std::string_view json, unsigned threads) {
    LIMIT(json.size() <= max_certificate_bytes, "file size");
    try {
        const Json file = Json::parse(json);
        return Checker(file).run(threads);
    } catch (const std::bad_alloc&) {
        throw OverLimit("over the limit on memory");
    }
}

}  // namespace pivotcert::check
