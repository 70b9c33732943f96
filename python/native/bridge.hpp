// Between Python and the library: options come in as a dict, and results go out as the classes of
// pivotcert.results. The signatures that users see are in pivotcert/commands.py.
#pragma once

#include <pybind11/functional.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <atomic>
#include <memory>
#include <mutex>
#include <pivotcert/pivotcert.hpp>
#include <stdexcept>

namespace pivotcert::python {

namespace py = pybind11;

// What a running call shares with the thread that waits for it. It needs no GIL.
class Watch : public std::enable_shared_from_this<Watch> {
public:
    void stop() { stopped_ = true; }
    // The milestones since the last time, and the latest line of progress.
    py::tuple take_news();
    void attach(api::Control& control);

private:
    std::atomic<bool> stopped_ = false;
    std::mutex mutex_;
    std::vector<std::string> milestones_;
    std::string line_;
};

// An option that is absent or None keeps the library's default.
class Options {
public:
    explicit Options(py::dict values) : values_(std::move(values)) {}

    template <class Value>
    void read(const char* name, Value& target) const {
        if (values_.contains(name) && !values_[name].is_none()) {
            try {
                target = values_[name].cast<Value>();
            } catch (const py::cast_error&) {
                throw std::runtime_error(std::string(name) + " cannot be " +
                                         api::quote_word(py::repr(values_[name])));
            }
        }
    }

    template <class Value>
    [[nodiscard]] Value get(const char* name) const {
        Value value{};
        read(name, value);
        return value;
    }

    // The enumerators have the order of the words.
    template <class Enum, class Target>
    void choose(const char* name, const std::vector<std::string>& words, Target& target) const {
        if (const auto word = get<std::optional<std::string>>(name)) {
            const auto found = std::ranges::find(words, *word);
            if (found == words.end()) {
                throw std::runtime_error(std::string(name) + " cannot be " +
                                         api::quote_word(*word, words));
            }
            target = static_cast<Enum>(found - words.begin());
        }
    }

    [[nodiscard]] api::CaseSource source() const;
    [[nodiscard]] api::Control control(Watch& watch) const;

private:
    py::dict values_;
};

template <class Work>
auto without_gil(const Work& work) {
    const py::gil_scoped_release released;
    return work();
}

// A class of pivotcert.results.
py::object result_class(const char* name);
// The member of such an enum that is at the same position.
py::object member(const char* enum_name, std::size_t position);
// Bytes that are not UTF-8, as of a file's name, are replaced.
py::str text_of(const std::string& bytes);
py::object fraction(const std::string& text);
py::object fraction(const std::optional<api::Exact>& number);
py::dict answer_fields(const api::Answer& answer);

void add_case_commands(py::module_& module);
void add_cluster_commands(py::module_& module);

}  // namespace pivotcert::python
