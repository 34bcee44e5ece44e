// Written by scripts/generate from contact.h. Do not edit it.
#pragma once

// What contact_abi_version returns.
#define CONTACT_ABI_VERSION 2
