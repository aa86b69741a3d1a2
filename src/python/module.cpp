#include <cstring>

#include "kinostitch/error.hpp"
#include "python/bindings.hpp"

namespace kinostitch::python {
namespace {

void translate(const std::exception_ptr& thrown, void* type) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    // A message may quote a file's bytes, which need not be UTF-8.
    const char* text = error.what();
    const nb::object message = nb::steal(PyUnicode_DecodeUTF8(text, std::strlen(text), "replace"));
    if (message.is_valid()) PyErr_SetObject(static_cast<PyObject*>(type), message.ptr());
  }
}

void bind_error(nb::module_& module) {
  PyObject* type = PyErr_NewExceptionWithDoc(
      "kinostitch.InputError",
      "Bad input. The message names the file if there is one, the key and the cause.", PyExc_ValueError,
      nullptr);
  if (type == nullptr) throw nb::python_error();
  module.attr("InputError") = nb::handle(type);
  nb::register_exception_translator(translate, type);
}

}  // namespace
}  // namespace kinostitch::python

NB_MODULE(_native, module) {
  using namespace kinostitch::python;
  // The package keeps its planners until the process ends.
  nb::set_leak_warnings(false);
  module.attr("version") = KINOSTITCH_VERSION;
  bind_error(module);
  bind_world(module);
  bind_files(module);
  bind_planner(module);
  bind_fleet(module);
}
