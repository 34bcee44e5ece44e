// What the fuzz targets share. They use the C interface alone, and abort where it breaks a promise.
#pragma once

#include <contact/contact.h>

#include <cstddef>
#include <cstdint>
#include <string>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);  // NOLINT(*-identifier-naming)

namespace contact::fuzz {

void require(bool condition, const char* promise);

// Whether the call succeeded. A failure must have a message, and must not be a fault of the library.
bool succeeded(contact_status status);

// Makes the integrator, and takes a few steps of it and of an ensemble.
void run(const contact_hamiltonian* hamiltonian, const std::string& options);

void use(contact_integrator* integrator);
void use(contact_ensemble* ensemble);

}  // namespace contact::fuzz
