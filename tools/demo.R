library(tukeyfy)

cat("\nThe most central US states, in 8 dimensions\n\n")
depth <- halfspace_depth(state.x77)
print(head(sort(depth, decreasing = TRUE)))

cat("\nTheir mean, with the direction that attains its depth\n\n")
centre <- halfspace_depth(colMeans(state.x77), state.x77)
print(depth_details(centre))
print(depth_direction(centre), digits = 2)

cat("\nLeast squares against the deepest fit\n\n")
print(regression_depth(lm(stack.loss ~ ., stackloss)))
cat("\n")
print(deepest_regression(stack.loss ~ ., stackloss))
