# Since version 1.9, Julia keeps the machine code of all that runs while a package is precompiled. These runs therefore
# save each new session the seconds that its first `solve` would take.

function warm_up()::Nothing
    for (x, times) in ((1, nothing), (1.0, [1]), ([1.0, 2.0], [1.0]))
        run = solve("p^2/2 + x^2/2 + γ*u", (0, 1); start = (x = x,), parameters = (γ = 0.3,), times = times, threads = 1)
        run[:x]
        repr(MIME"text/plain"(), run)
    end
end

if VERSION >= v"1.9" && Base.JLOptions().incremental == 1
    try
        __init__()
        warm_up()
    catch
        # The library may be missing now. If it still is when the package is loaded, __init__ will say so.
    finally
        # No handle may be left, since its pointer would mean nothing in another process.
        foreach(compiled -> close(compiled.integrator), KEPT)
        empty!(KEPT)
    end
end
