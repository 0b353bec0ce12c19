library(tukeyfy)

cat("\nThe most central US states, by arrests and urban population\n\n")
depth <- halfspace_depth(USArrests)
print(head(sort(depth, decreasing = TRUE)))

cat("\nThe mean state in 8 dimensions, and the direction that attains its depth\n\n")
centre <- halfspace_depth(colMeans(state.x77), state.x77)
print(depth_details(centre))
print(depth_direction(centre), digits = 2)

cat("\nLeast squares against the deepest fit\n\n")
print(regression_depth(lm(stack.loss ~ ., stackloss)))
cat("\n")
print(deepest_regression(stack.loss ~ ., stackloss))
