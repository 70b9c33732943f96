#include "bridge.hpp"

#include <utility>

namespace pivotcert::python {

using namespace py::literals;

py::tuple Watch::take_news() {
    const std::scoped_lock lock(mutex_);
    py::list milestones;
    for (const std::string& line : std::exchange(milestones_, {})) {
        milestones.append(text_of(line));
    }
    return py::make_tuple(milestones, text_of(std::exchange(line_, {})));
}

void Watch::attach(api::Control& control) {
    // A result may keep these callbacks after the call.
    const auto self = shared_from_this();
    control.should_stop = [self] { return self->stopped_.load(); };
    control.on_progress = [self](const std::string& line) {
        const std::scoped_lock lock(self->mutex_);
        self->line_ = line;
    };
    control.on_milestone = [self](const std::string& line) {
        const std::scoped_lock lock(self->mutex_);
        self->milestones_.push_back(line);
    };
}

api::CaseSource Options::source() const {
    api::CaseSource source;
    read("name", source.name);
    read("text", source.text);
    read("set", source.overrides);
    return source;
}

api::Control Options::control(Watch& watch) const {
    api::Control control;
    read("timeout", control.timeout_seconds);
    read("jobs", control.jobs);
    read("budget", control.budget);
    watch.attach(control);
    return control;
}

py::object result_class(const char* name) {
    return py::module_::import("pivotcert.results").attr(name);
}

py::object member(const char* enum_name, std::size_t position) {
    return py::list(result_class(enum_name))[position];
}

py::str text_of(const std::string& bytes) {
    return py::bytes(bytes).attr("decode")("utf-8", "replace");
}

py::object fraction(const std::string& text) {
    // Decimal has no limit on digits, as int has.
    const py::object decimal = py::module_::import("decimal").attr("Decimal");
    const std::size_t bar = text.find('/');
    return py::module_::import("fractions")
        .attr("Fraction")(py::int_(decimal(text.substr(0, bar))),
                          py::int_(decimal(bar == std::string::npos ? "1" : text.substr(bar + 1))));
}

py::object fraction(const std::optional<api::Exact>& number) {
    return number ? fraction(number->fraction) : py::none();
}

py::dict answer_fields(const api::Answer& answer) {
    py::list notes;
    for (const std::string& note : answer.notes) {
        notes.append(text_of(note));
    }
    const py::cpp_function text([render = answer.text](std::size_t width, bool verbose) {
        return text_of(without_gil([&] { return render({width, false, verbose}); }));
    });
    const py::cpp_function json([render = answer.json] { return text_of(without_gil(render)); });
    return py::dict("status"_a = result_class("Status")(static_cast<int>(answer.status)),
                    "notes"_a = notes, "_text"_a = text, "_json"_a = json);
}

namespace {

// The library reports bad input as std::runtime_error. pybind11's own errors derive from it too.
void translate_error(std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param)
    try {
        std::rethrow_exception(thrown);
    } catch (const py::builtin_exception&) {
        throw;
    } catch (const std::runtime_error& error) {
        PyErr_SetObject(result_class("Error").ptr(), text_of(error.what()).ptr());
    }
}

}  // namespace
}  // namespace pivotcert::python

PYBIND11_MODULE(_native, module) {
    using namespace pivotcert::python;
    py::register_local_exception_translator(translate_error);
    py::class_<Watch, std::shared_ptr<Watch>>(module, "Watch")
        .def(py::init())
        .def("stop", &Watch::stop)
        .def("take_news", &Watch::take_news);
    module.def("version", pivotcert::api::version);
    add_case_commands(module);
    add_cluster_commands(module);
}
