#include "base/error.hpp"

#include <new>

namespace motley {

Error current_error() {
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return machine_failure("out of memory; more ranks on more nodes need less each");
  } catch (const std::exception& error) {
    return machine_failure("{}", error.what());
  } catch (...) {
    return machine_failure("unknown failure");
  }
}

}  // namespace motley
