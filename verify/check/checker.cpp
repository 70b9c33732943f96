// The top level: the file, and one result for each claim. docs/checker.md gives a reading order.
#include "check/checker.hpp"

#include "check/kernel/job.hpp"
#include "check/language.hpp"

namespace pivotcert::check {
namespace {

model::Model read_model(const Json& file) {
    REQUIRE(file["format"].text() == "pivotcert-certificate", "not a pivotcert certificate");
    REQUIRE(file["version"].natural() >= 1 && file["version"].natural() <= 3,
            "unknown version " + std::to_string(file["version"].natural()));
    file.allow_keys({"format", "version", "case", "scheme", "results"});
    const Json& written = file["case"];
    REQUIRE(!written.has("title") || written["title"].type == Json::Type::string,
            "the title is not a string");
    REQUIRE(!written["claims"].list().empty(), "there is no claim");
    return model::read_definitions(written, file["version"].natural());
}

class Checker {
public:
    explicit Checker(const Json& file) : file_(file), model_(read_model(file)), language_(model_) {
        model::add_scheme(file["case"], language_, model_);
        scheme_ = language_.obligations(model_.scheme_demands);
        for (const Json& written : file["case"]["claims"].list()) {
            within("claim " + quote(written["id"].text()), [&] {
                const model::Claim& claim = model::add_claim(written, language_, model_);
                for (const model::Definition& binding : claim.bindings) {
                    language_.bind(binding);
                }
                obligations_.push_back(language_.obligations(claim.demands));
            });
        }
    }

    Report run(unsigned threads) {
        report_.definitions = model::definition_lines(model_);
        if (file_.has("scheme")) {
            add_jobs(scheme_, file_["scheme"], "the scheme");
        }
        // For each job, where its cells and leaves are counted.
        CheckedClaim scheme{};
        std::vector<CheckedClaim*> owners(jobs_.size(), &scheme);
        report_.claims.reserve(model_.claims.size());
        for (const Json& result : file_["results"].list_of(model_.claims.size())) {
            const model::Claim& claim = model_.claims[report_.claims.size()];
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

    CheckedClaim read_result(const model::Claim& claim, const Json& result) {
        const Texts verdicts = model::names_of(Verdict{});
        const auto verdict = std::ranges::find(verdicts, result["verdict"].text());
        REQUIRE(result["id"].text() == claim.id, "its result has another id");
        REQUIRE(verdict != verdicts.end(), "unknown verdict");
        CheckedClaim checked{claim.id, static_cast<Verdict>(verdict - verdicts.begin()),
                             claim.sentence.plain()};
        checked.kind = model::name_of(claim.kind);
        const auto* assumption = std::get_if<model::Assumption>(&claim.content);
        REQUIRE((checked.verdict == Verdict::assumed) == (assumption != nullptr),
                "exactly the claims of kind assumed have that verdict");
        checked.note = assumption != nullptr ? one_line(assumption->text) : "";
        std::set<size_t>& rests_on = rests_on_.emplace_back();
        if (checked.verdict == Verdict::proved) {
            result.allow_keys({"id", "verdict", "proofs"});
            REQUIRE(!needs_rounding(claim.kind) || file_.has("scheme"), "the scheme has no proofs");
            for (const size_t used : claim.uses) {
                const CheckedClaim& premise = report_.claims[used];
                REQUIRE(premise.verdict == Verdict::proved || premise.verdict == Verdict::assumed,
                        "it uses " + quote(premise.id) + ", which is not proved");
                rests_on.insert(rests_on_[used].begin(), rests_on_[used].end());
            }
            for (const size_t assumed : rests_on) {
                checked.assumptions.push_back(model_.claims[assumed].id);
            }
            add_jobs(obligations_[report_.claims.size()], result["proofs"],
                     "claim " + quote(claim.id));
        } else if (checked.verdict == Verdict::refuted && claim.kind == model::Kind::all) {
            follow_part(claim, result, checked);
        } else if (checked.verdict == Verdict::refuted ||
                   (assumption == nullptr && result.has("witness"))) {
            follow_witness(claim, result, checked);
        } else {
            result.allow_keys({"id", "verdict"});
            rests_on = {report_.claims.size()};  // no proved claim can use an undecided one
        }
        return checked;
    }

    // Format 1 says "refuted" also where only a sufficient test fails. That is undecided.
    void follow_witness(const model::Claim& claim, const Json& result,
                        CheckedClaim& checked) const {
        result.allow_keys({"id", "verdict", "obligation", "witness"});
        const size_t i = result["obligation"].index_below(claim.demands.size());
        const Obligation& obligation = obligations_[report_.claims.size()][i];
        const std::string where = obligation.check_refutation(result["witness"]);
        if (!refutes(claim.demands[i].failure, obligation.is_defined_at(result["witness"]),
                     obligation.meets_tie(result["witness"]))) {
            checked.verdict = Verdict::undecided;
        }
        checked.statement +=
            (checked.verdict == Verdict::refuted ? " -- " : " -- a sufficient test fails: ") +
            where;
    }

    void follow_part(const model::Claim& claim, const Json& result, CheckedClaim& checked) const {
        result.allow_keys({"id", "verdict", "part"});
        const auto part = std::ranges::find(claim.uses, result["part"].text(),
                                            [&](size_t i) { return model_.claims[i].id; });
        REQUIRE(part != claim.uses.end(), "it does not use that part");
        REQUIRE(file_["results"].list().at(*part)["verdict"].text() == "refuted",
                "that part is not refuted");
        checked.verdict = report_.claims[*part].verdict;
        checked.statement += fill(" -- $0 is $1", {model::shown(report_.claims[*part].id),
                                                   model::name_of(checked.verdict)});
    }

    const Json& file_;
    model::Model model_;
    Language language_;
    std::vector<Obligation> scheme_;
    std::vector<std::vector<Obligation>> obligations_;  // of each claim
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
