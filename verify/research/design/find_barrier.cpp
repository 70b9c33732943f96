// The search for a barrier. The worst triangles lie where one length is the sum of the other two,
// so it starts from all triangles whose lengths are multiples of one step. It thins the best such
// families to what holds their ratio up, and then moves their lengths, keeping those sums.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "research/case_editing.hpp"
#include "research/design/design.hpp"
#include "research/design/family.hpp"

namespace pivotcert::research {
namespace {

// The most that a barrier claim may have.
constexpr std::size_t most_chances = 10;
constexpr std::size_t largest_family = 2500;
constexpr std::size_t families_to_thin = 5;
// What a smaller family may cost.
constexpr double thinning_loss = 1e-4;

struct Rated {
    Family family;
    Worth worth;
};

Point multiples_of(const Rational& step) {
    Point lengths;
    for (Rational length; length < 1; length += step) {
        lengths.push_back(length);
    }
    lengths.emplace_back(1);
    return lengths;
}

// The short ways to move the lengths inside (0, 1) that keep each tight triangle inequality tight.
std::vector<std::vector<int>> free_directions(const Family& family) {
    std::set<std::size_t> movable;
    for (const auto& [kind, position] : family.slots()) {
        if (!family.lengths[position].is_integer()) {
            movable.insert(position);
        }
    }
    std::vector<std::array<std::size_t, 3>> sums;
    for (const Member& member : family.members) {
        for (std::size_t edge = 0; edge < 3 && member.edges.size() == 3; ++edge) {
            const std::array sum{member.edges[edge].second, member.edges[(edge + 1) % 3].second,
                                 member.edges[(edge + 2) % 3].second};
            if (family.lengths[sum[0]] == family.lengths[sum[1]] + family.lengths[sum[2]]) {
                sums.push_back(sum);
            }
        }
    }
    const int reach = movable.size() <= 5 ? 3 : 1;
    const int base = 2 * reach + 1;
    std::multimap<int, std::vector<int>> by_size;
    for (int code = 0; code < std::pow(base, movable.size()); ++code) {
        std::vector<int> direction(family.lengths.size());
        int size = 0;
        int divisor = 0;
        for (int rest = code; const std::size_t position : movable) {
            direction[position] = rest % base - reach;
            size += std::abs(direction[position]);
            divisor = std::gcd(divisor, direction[position]);
            rest /= base;
        }
        if (divisor == 1 && std::ranges::all_of(sums, [&](const auto& sum) {
                return direction[sum[0]] == direction[sum[1]] + direction[sum[2]];
            })) {
            by_size.emplace(size, std::move(direction));
        }
    }
    std::vector<std::vector<int>> directions;
    for (auto next = by_size.begin(); next != by_size.end() && directions.size() < 12; ++next) {
        directions.push_back(next->second);
    }
    return directions;
}

class BarrierFinder : public Optimiser {
public:
    explicit BarrierFinder(const Case& subject)
        : draft_(subject, Task::barrier), landscape_(draft_, draft_.start()) {}

    bool improve(const Deadline& deadline) override {
        if (!std::exchange(surveyed_, true)) {
            survey_lattices(part_of(deadline, 0.5));
        }
        if (waiting_.empty()) {
            return false;
        }
        Rated rated = std::move(waiting_.back());
        waiting_.pop_back();
        drop_slots(rated, deadline);
        drop_members(rated, deadline);
        move_lengths(rated, deadline);
        // Fewer unknowns are far quicker to certify, and to read.
        const auto merit = [](const Rated& one) {
            return one.worth.ratio - thinning_loss * static_cast<double>(one.family.slots().size());
        };
        if (rated.family.slots().size() <= most_chances &&
            (!best_ || merit(rated) > merit(*best_))) {
            best_ = std::move(rated);
            hints_.clear();
        }
        return !waiting_.empty();
    }

    [[nodiscard]] double estimate() const override {
        return best_ && best_->worth.ratio > 0 ? -best_->worth.ratio : HUGE_VAL;
    }

    std::optional<Candidate> candidate(const Rational& ratio, const Deadline& /*end*/) override {
        if (!best_ || ratio >= 0) {
            return std::nullopt;
        }
        Node triangles{Node::Shape::list, "triangles"};
        for (const Member& member : best_->family.members) {
            triangles.children.push_back(member_node(member, best_->family.lengths));
        }
        return Candidate{draft_.barrier_text(-ratio, std::move(triangles)), ratio};
    }

    bool learn(const Certified& refuted, const Deadline& deadline) override {
        const Result& result = refuted.certification.results.front();
        if (!best_ || result.verdict != Verdict::refuted || !result.culprit) {
            return false;
        }
        hints_.push_back(scan::approximately(result.outcomes[*result.culprit].witness.point));
        const double before = best_->worth.ratio;
        const auto missed =
            worst_outsider(best_->family, landscape_, hints_.back(), 4 * largest_family);
        if (missed) {
            best_->family.members.push_back(*missed);
        }
        best_->worth = worth_of(best_->family, scheme(), hints_, -HUGE_VAL, deadline);
        return missed || best_->worth.ratio < before;
    }

private:
    [[nodiscard]] const Scheme& scheme() const { return landscape_.scheme(); }

    [[nodiscard]] Node member_node(const Member& member, const Point& all_lengths) const {
        EdgeKinds kinds;
        std::vector<std::string> lengths;
        std::vector<std::string> weights;
        for (const auto& [kind, position] : member.edges) {
            if (scheme().kinds[kind].weights) {
                weights.push_back(decimal_text(simplest_near(
                    Rational::from_double(member.weights[kinds.size()]), Rational(1, 1LL << 40))));
            }
            if (const auto& range = scheme().edges[kind].weights;
                range && !range->contains(Rational::parse(weights.back()).value_or(0))) {
                weights.back() = Rational::from_double(member.weights[kinds.size()]).to_string();
            }
            kinds.push_back(kind);
            lengths.push_back(decimal_text(all_lengths[position]));
        }
        Node node = table_node("triangles", {scheme().has_usual_instances()
                                                 ? Node::of_text("signs", scheme().label(kinds))
                                                 : kinds_node(scheme(), kinds),
                                             list_node("lengths", lengths)});
        if (!weights.empty()) {
            node.set(list_node("weights", weights));
        }
        return node;
    }

    // Takes the other family if it holds the ratio up this far.
    bool take(Rated& rated, Family other, double enough, const Deadline& deadline) const {
        Worth worth = worth_of(other, scheme(), {}, enough, deadline);
        report_progress(deadline, fmt::format("{} triangles: a barrier of about {:.5f}",
                                              rated.family.members.size(), rated.worth.ratio));
        if (!(worth.ratio >= enough) || !std::isfinite(worth.ratio)) {
            return false;
        }
        rated = {std::move(other), std::move(worth)};
        return true;
    }

    void survey_lattices(const Deadline& deadline) {
        std::vector<Rational> steps{{1, 2}, {1, 3}, {1, 4}, {1, 5}, {1, 6}, {1, 10}};
        for (int hundredths = 48; hundredths > 20; hundredths -= 3) {
            steps.emplace_back(hundredths, 100);
        }
        for (const Rational& step : steps) {
            Rated rated;
            if (!has_passed(deadline) &&
                take(rated, whole_family(landscape_, multiples_of(step), largest_family), 0,
                     deadline)) {
                waiting_.push_back(std::move(rated));
            }
        }
        // The best is last, and among equals the smallest.
        std::ranges::stable_sort(waiting_, {}, [](const Rated& rated) {
            return rated.worth.ratio - 1e-5 * static_cast<double>(rated.family.lengths.size());
        });
        waiting_.erase(waiting_.begin(), waiting_.end() - static_cast<std::ptrdiff_t>(std::min(
                                                              waiting_.size(), families_to_thin)));
    }

    static Family without_slot(Family family, const Slot& slot) {
        std::erase_if(family.members, [&](const Member& member) {
            return std::ranges::find(member.edges, slot) != member.edges.end();
        });
        return family;
    }

    // The least needed first. While too many are left, ever more loss is allowed.
    void drop_slots(Rated& rated, const Deadline& deadline) const {
        const double whole = rated.worth.ratio;
        for (int pass = 0; pass < 8 && !has_passed(deadline); ++pass) {
            std::map<Slot, double> needs;
            for (std::size_t member = 0; member < rated.family.members.size(); ++member) {
                for (const Slot& slot : rated.family.members[member].edges) {
                    needs[slot] += rated.worth.need[member];
                }
            }
            std::vector<Slot> slots = rated.family.slots();
            std::ranges::stable_sort(slots, {}, [&](const Slot& slot) { return needs[slot]; });
            for (const Slot& slot : slots) {
                if (pass == 0 || rated.family.slots().size() > most_chances) {
                    take(rated, without_slot(rated.family, slot),
                         whole - thinning_loss * std::pow(4, pass), deadline);
                }
            }
        }
    }

    // The least needed first, in ever smaller batches.
    void drop_members(Rated& rated, const Deadline& deadline) const {
        const double enough = rated.worth.ratio - thinning_loss / 4;
        std::multimap<double, Member> by_need;
        for (std::size_t member = 0; member < rated.family.members.size(); ++member) {
            by_need.emplace(rated.worth.need[member], rated.family.members[member]);
        }
        rated.family.members.clear();
        for (auto& entry : by_need) {
            rated.family.members.push_back(std::move(entry.second));
        }
        for (auto batch = std::ssize(rated.family.members) / 2; batch > 0; batch /= 2) {
            for (std::ptrdiff_t first = 0;
                 first + batch <= std::ssize(rated.family.members) && !has_passed(deadline);) {
                Family fewer = rated.family;
                fewer.members.erase(fewer.members.begin() + first,
                                    fewer.members.begin() + first + batch);
                first += take(rated, std::move(fewer), enough, deadline) ? 0 : batch;
            }
        }
    }

    bool shift(Rated& rated, const std::vector<int>& direction, const Rational& step, double enough,
               const Deadline& deadline) const {
        Family other = rated.family;
        for (std::size_t position = 0; position < direction.size(); ++position) {
            other.lengths[position] += step * direction[position];
        }
        // Two lengths that meet would have one chance.
        std::map<Rational, std::size_t> positions;
        for (const auto& [kind, position] : other.slots()) {
            if (positions.emplace(other.lengths[position], position).first->second != position) {
                return false;
            }
        }
        return other.can_occur(scheme()) && take(rated, other, enough, deadline);
    }

    void move_lengths(Rated& rated, const Deadline& deadline) const {
        const std::vector<std::vector<int>> directions = free_directions(rated.family);
        const auto long_lengths = [](const Family& family) {
            return std::ranges::count_if(family.slots(), [&](const Slot& slot) {
                return !(family.lengths[slot.second] * 1000).is_integer();
            });
        };
        for (const int fineness : {100, 200, 1000}) {
            for (bool moved = true; std::exchange(moved, false) && !has_passed(deadline);) {
                for (const std::vector<int>& direction : directions) {
                    moved |= shift(rated, direction, Rational(1, fineness),
                                   rated.worth.ratio + 1e-5, deadline);
                }
            }
        }
        // Thirds and sixths that have moved by decimals make long fractions.
        for (const std::vector<int>& direction : directions) {
            Rated other = rated;
            if (long_lengths(rated.family) > 0 &&
                shift(other, direction, Rational(1, 3000), rated.worth.ratio - thinning_loss / 4,
                      deadline) &&
                long_lengths(other.family) < long_lengths(rated.family)) {
                rated = std::move(other);
            }
        }
    }

    Draft draft_;
    Landscape landscape_;
    bool surveyed_ = false;
    std::vector<Rated> waiting_;
    std::optional<Rated> best_;
    // The chances with which the prover has refuted the best family.
    std::vector<std::vector<double>> hints_;
};

}  // namespace

Tuned find_barrier(const Case& subject, const CertifyOptions& options) {
    subject.require_values("design");
    return subject.document.at(subject.document.root, [&] {
        BarrierFinder finder(subject);
        const Ladder ladder{.loose = {Rational(1, 1000), 2e-3},
                            .tight = {Rational(1, 10'000), 4e-5},
                            .worthwhile = 1e-3};
        Tuned tuned{descend(finder, ladder, std::nullopt, subject.document.file, options)};
        tuned.ratio = -tuned.ratio;
        return tuned;
    });
}

}  // namespace pivotcert::research
