// What a claim says, and the obligations that it stands for, as text. Both programs take these
// from the model; each then parses the text and derives the cells on its own.
#pragma once

#include <map>
#include <optional>
#include <variant>

#include "check/checker.hpp"
#include "check/kernel/text.hpp"

namespace pivotcert::check::model {

// In the order of the alternatives of Content.
enum class Kind : std::uint8_t {
    inequality,
    triangle,
    constraints,
    supernodes,
    smooth,
    shape,
    partitions,
    charge,
    barrier,
    assumed,
    all,
    theorem
};
// `optimum`, `split` and `cover` are the steps of the reduction from Vertex Cover.
enum class Role : std::uint8_t { rounds, turan, psd, joint, optimum, split, cover, averaging };
enum class Problem : std::uint8_t { unconstrained, constrained, deletion, general };
enum class RelaxationKind : std::uint8_t { metric, sherali_adams, cluster };
enum class Method : std::uint8_t { draws, psd, turan };
enum class Curve : std::uint8_t { increasing, decreasing, convex, concave };

inline Texts names_of(Verdict /*any*/) { return {"proved", "refuted", "undecided", "assumed"}; }
inline Texts names_of(Kind /*any*/) {
    return {"inequality", "triangle", "constraints", "supernodes", "smooth", "shape",
            "partitions", "charge",   "barrier",     "assumed",    "all",    "theorem"};
}
inline Texts names_of(Role /*any*/) {
    return {"rounds", "turan", "psd", "joint", "optimum", "split", "cover", "averaging"};
}
inline Texts names_of(Problem /*any*/) {
    return {"unconstrained", "constrained", "deletion", "general"};
}
inline Texts names_of(RelaxationKind /*any*/) { return {"metric", "sherali-adams", "cluster"}; }
inline Texts names_of(Method /*any*/) { return {"draws", "psd", "turan"}; }
inline Texts names_of(Curve /*any*/) { return {"increasing", "decreasing", "convex", "concave"}; }
template <class Enum>
std::string name_of(Enum value) {
    return names_of(value).at(static_cast<size_t>(value));
}

inline const std::string unit_range = "[0, 1]";

// Text of the expression language. A user's text is never pasted into the model's: it is bound to
// a name, and parsed alone.
struct Source {
    std::string text;
    Author author = Author::checker;
    size_t line = 0;
    Texts variables;  // that it sees; any other name in it is a constant or a parameter
};

// The two ends of an interval as they are written. An infinite end has no text.
struct WrittenEnds {
    std::string low;
    std::string high;
    bool low_open = false;
    bool high_open = false;

    [[nodiscard]] std::string text() const;
};
// Nothing if the text does not have the form of an interval.
std::optional<WrittenEnds> ends_of(const std::string& interval);

// "for all name in range", as a statement has it.
struct Quantifier {
    std::string name;
    Source range;
};

struct Definition {
    std::string name;
    Texts parameters;  // none for a constant
    std::vector<Source> formulas;
    std::vector<Source> pieces;  // one interval for each formula, or none
    bool takes_primes = false;
};

// The one wording of a claim. Users' names and formulas stay apart from the model's words.
struct Sentence {
    enum class Part : std::uint8_t { words, formula, interval, signs, name, claim, quotation };
    struct Fragment {
        Part part;
        std::string text;
        Texts variables;  // the names in a formula that the case does not define
    };
    std::vector<Fragment> fragments;

    Sentence& add(Part part, std::string text, Texts variables = {}) {
        fragments.push_back({part, std::move(text), std::move(variables)});
        return *this;
    }
    Sentence& words(std::string text) { return add(Part::words, std::move(text)); }
    Sentence& name(std::string text) { return add(Part::name, std::move(text)); }
    Sentence& interval(std::string text) { return add(Part::interval, std::move(text)); }
    Sentence& formula(std::string text, Texts variables = {}) {
        return add(Part::formula, std::move(text), std::move(variables));
    }
    [[nodiscard]] std::string plain() const;
};

// A user's name, in quotes unless it is one word: so it cannot pass for a part of a statement.
std::string shown(const std::string& name);

// Positions among the scheme's kinds of edge: three for a triangle, one for a pair.
using EdgeKinds = std::vector<size_t>;

// What an obligation is for.
enum class Purpose : std::uint8_t {
    statement,
    chance,  // these five are the scheme's
    joint_law,
    cost,
    share,
    reserve,
    bound,  // on a triangle or a pair
    doubled_node,
    budget,
    hard_constraint,
    mixed_pair,
    mixed_triangle,
    defined,
    derivative,
    junction,
    kernel,
    method,  // what a charge's method asks beyond the kernel
    occurs,
    cover  // a theorem's bounds with `given` leave no triangle out
};

// What a point at which the obligation fails says of the claim.
enum class Failure : std::uint8_t { refutes, refutes_if_defined, says_nothing };
// At a tie or a junction, the derivative of one piece need not be the function's.
inline bool refutes(Failure failure, bool defined, bool at_tie) {
    return !at_tie &&
           (failure == Failure::refutes || (failure == Failure::refutes_if_defined && defined));
}

// The terms of a bound, which is cost + charge <= budget. Without budgets, budget = ratio*lp.
struct Accounts {
    EdgeKinds kinds;
    std::string cost;
    std::string lp;
    std::string budget;
    std::string charge;
};

struct Variable {
    std::string name;
    // An end is a number, unless it moves with a parameter or with a variable that it sees. In the
    // obligations of a finished claim no end moves.
    std::string range = unit_range;
    Texts sees;
    size_t line = 0;
};

struct Demand {
    Purpose purpose;
    std::string label;
    std::vector<Variable> variables;
    Source show;
    std::vector<Source> domain;  // the model's conditions, then those on instances
    std::vector<Source> given;   // the claim's own
    Failure failure = Failure::refutes;
    std::optional<Accounts> accounts;
    // If there are any, each variable is the probability of one of these events over partitions.
    // An event gives the group of each node that it names.
    std::vector<std::vector<std::optional<size_t>>> events;
    bool undefined_fails = true;
};

struct Relaxation {
    int rounds = 0;  // of Sherali-Adams
    bool semidefinite = false;
    RelaxationKind kind = RelaxationKind::metric;
    // The rounds with which a reserve pays for rounding with seeds, in decimal, if they are known.
    std::optional<std::string> seeded_rounds;

    [[nodiscard]] std::string to_string() const;
};

struct Inequality {
    std::vector<Quantifier> variables;  // each range sees only those before it
    std::vector<Source> given;
    Source show;
};
struct Bound {
    Source written_ratio;
    std::string ratio_text;  // a lone constant is replaced by its definition
    std::vector<EdgeKinds> patterns;
    std::optional<std::string> charge;
    bool conditional = false;
    Relaxation relaxation;
    std::vector<Source> given;
};
struct Constraints {};
struct Supernodes {
    std::optional<Bound> bound;  // on mixed pairs; without one, their cost is convex
};
struct Smooth {
    std::string function;
    std::string on;
    size_t order = 0;
    Source written_on;
};
struct Shape {
    std::string function;
    std::string on;
    Curve curve = Curve::convex;
    bool strict = false;
    Source written_on;
    std::vector<Quantifier> others;  // the function's parameters but the first
    std::vector<Source> given;
};
struct Partitions {
    size_t nodes = 0;
    std::string spokes;
    std::string rim;
    bool excludes_clique = false;  // it says only that its lengths are impossible
    Source written_spokes;
    Source written_rim;
    std::vector<std::pair<std::string, Source>> events;
    std::vector<Source> given;
    std::optional<Source> show;
};
struct ChargeSum {
    std::string charge;
    Method method = Method::draws;
    Relaxation relaxation;
    std::string clique;  // for Turán's method, the id of the claim that excludes one
    size_t draws = 0;
    std::map<std::string, Source> formulas;  // the method's, by their keys
};
struct Barrier {
    // A triangle or a pair.
    struct Listed {
        EdgeKinds pattern;
        std::vector<Source> lengths;
        std::vector<Source> weights;
        size_t line = 0;
    };
    // A centre with plus edges of length `spoke` to leaves that lie at `rim` from each other.
    struct Star {
        Source spoke;
        Source rim;
        Problem problem = Problem::unconstrained;  // or constrained
    };

    Source written_ratio;
    std::string ratio_text;
    // It has one of these two.
    std::vector<Listed> triangles;
    std::optional<Star> star;
};
struct Assumption {
    std::optional<Role> role;
    std::string text;  // with a role, only a note
};
struct All {};
enum class RatioForm : std::uint8_t { rational, irrational, parametric };
struct Theorem {
    Problem problem = Problem::unconstrained;
    std::string exact_ratio;  // as "16/7"; empty unless the form is rational
    std::string ratio_text;
    Relaxation relaxation;
    std::optional<std::string> charge;
    std::vector<size_t> premises;  // positions of earlier claims, ascending
    std::vector<size_t> bounds;    // the premises whose ratios count
    RatioForm form = RatioForm::rational;
    Source written_ratio;
    // The algorithm exists only by the assumption `joint`, which may need a stronger relaxation.
    bool assumes_rounding = false;
    bool error_unpaid = false;  // no reserve pays for the error of that rounding
};
using Content = std::variant<Inequality, Bound, Constraints, Supernodes, Smooth, Shape, Partitions,
                             ChargeSum, Barrier, Assumption, All, Theorem>;

// Whether claims of this kind speak of the scheme's functions as probabilities.
inline bool needs_rounding(Kind kind) {
    return kind == Kind::triangle || kind == Kind::constraints || kind == Kind::supernodes ||
           kind == Kind::theorem;
}

struct Claim {
    std::string id;
    Kind kind = Kind::inequality;
    Content content;
    Sentence sentence;
    std::vector<size_t> uses;
    bool takes_derivatives = false;
    std::vector<Definition> bindings;  // names for its obligations; each sees those before it
    std::vector<Demand> demands;
    Texts parameters;  // the case's, for all of whose values the claim is made
};

}  // namespace pivotcert::check::model
