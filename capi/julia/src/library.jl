const libcontact = "libcontact.so.0"

# The installed package lies in PREFIX/share/contact/julia, and that of a checkout in capi/julia.
function library_path()::String
    haskey(ENV, "CONTACT_LIBRARY") && return ENV["CONTACT_LIBRARY"]
    package = dirname(@__DIR__)
    prefix = normpath(package, "..", "..", "..")
    folders = if basename(dirname(package)) == "contact"
        [joinpath(prefix, folder) for folder in ("lib", "lib64", "lib/$(Sys.ARCH)-linux-gnu")]
    else
        [normpath(package, "..", "..", "build", "release", "capi")]
    end
    found = filter(isfile, joinpath.(folders, libcontact))
    return isempty(found) ? libcontact : first(found)
end

"The version of the library's C interface."
abi_version()::Int = contact_abi_version()

function __init__()::Nothing
    library = try
        Libdl.dlopen(library_path(), Libdl.RTLD_LOCAL | Libdl.RTLD_NOW)
    catch failure
        error("Contact needs libcontact: install it, or set CONTACT_LIBRARY to its path. ", sprint(showerror, failure))
    end
    append!(empty!(FUNCTION_ADDRESSES), Libdl.dlsym_e(library, name) for name in FUNCTION_NAMES)
    C_NULL in FUNCTION_ADDRESSES && error("libcontact is older than the package Contact; install a newer one")
    return nothing
end
