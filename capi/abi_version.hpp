// Written by scripts/generate from contact.h. Do not edit it.
#pragma once

// What contact_abi_version returns.
inline constexpr int kAbiVersion = 2;
