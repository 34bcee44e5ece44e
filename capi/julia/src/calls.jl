# How raw.jl calls the library.

# Each function is called by its address in the one file that __init__ opens. A ccall that names a library has Julia
# open that by itself, as soon as the call is compiled. It could then find another file, through LD_LIBRARY_PATH for
# example, and it uses RTLD_DEEPBIND. Where Julia brings libunwind, that flag gives libcontact the unwinder of libgcc
# while libstdc++ has the other, and the first C++ exception aborts the process.
const FUNCTION_NAMES = Symbol[]
const FUNCTION_ADDRESSES = Ptr{Cvoid}[]

# The garbage collector waits for every thread that is in C, unless the call is marked as safe for it. Before Julia 1.10
# such a call must not enter Julia again. The collector then gets its turn in each callback.
calls_back(arguments...)::Bool = false
may_collect(arguments...)::Bool = VERSION >= v"1.10" || !calls_back(arguments...)

"`@libcall(:name, Result, (Types...), arguments...)` is `ccall` for a function of libcontact."
macro libcall(name, result, types, arguments...)
    push!(FUNCTION_NAMES, name.value)
    address = :(FUNCTION_ADDRESSES[$(length(FUNCTION_NAMES))])
    # Only a function that returns a status can take long. The others include those that finalizers call.
    result == :Int32 || return esc(:(ccall($address, $result, $types, $(arguments...))))
    if VERSION >= v"1.12"
        typed = [:($argument::$type) for (argument, type) in zip(arguments, types.args)]
        return esc(:(@ccall gc_safe = true $(Expr(:$, address))($(typed...))::Int32))
    end
    # Nothing may allocate or throw while the call is marked, so the arguments are converted before.
    roots, values = [gensym() for _ in arguments], [gensym() for _ in arguments]
    return esc(quote
        may_collect($(arguments...)) || return ccall($address, Int32, $types, $(arguments...))
        $((:($root = Base.cconvert($type, $given)) for (root, type, given) in zip(roots, types.args, arguments))...)
        GC.@preserve $(roots...) begin
            $((:($value = Base.unsafe_convert($type, $root)) for (value, type, root) in zip(values, types.args, roots))...)
            entry = $address
            before = ccall(:jl_gc_safe_enter, Int8, ())
            outcome = ccall(entry, Int32, $types, $(values...))
            ccall(:jl_gc_safe_leave, Cvoid, (Int8,), before)
            outcome
        end
    end)
end
